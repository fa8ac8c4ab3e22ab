//! A C or C++ program, built against the library in a folder of its own.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use tempfile::TempDir;

pub fn in_repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// Where Cargo puts the shared library for tests: beside them.
pub fn library_folder() -> PathBuf {
    env::current_exe().unwrap().parent().unwrap().into()
}

pub struct Program {
    folder: TempDir,
}

impl Program {
    pub fn compile(path: &str) -> Self {
        let source = in_repository(path);
        Self::from_text(source.file_name().unwrap().to_str().unwrap(), &fs::read_to_string(&source).unwrap())
    }

    pub fn from_text(name: &str, text: &str) -> Self {
        let program = Self { folder: TempDir::new().unwrap() };
        program.write(name, text);
        let (cpp, target) = (name.ends_with(".cpp"), env!("COUNTERPOINT_TARGET"));
        let mut build = cc::Build::new();
        build
            .cpp(cpp)
            .target(target)
            .host(target)
            .opt_level(1)
            .debug(true)
            .cargo_metadata(false)
            .emit_rerun_if_env_changed(false);
        let output = (build.get_compiler().to_command().current_dir(&program.folder))
            .args([if cpp { "-std=c++11" } else { "-std=c99" }, "-Wall", "-Wextra", "-Werror", "-pedantic", "-pthread"])
            .args(["include", "c_tests"].map(|folder| format!("-I{}", in_repository(folder).display())))
            .args(env::var_os("SANITIZE").map(|_| "-fsanitize=address"))
            .args([name, "-o", "program", "-lcounterpoint", "-lm", "-L"])
            .arg(library_folder())
            .output()
            .unwrap();
        assert!(output.status.success(), "{name} does not compile:\n{}", String::from_utf8_lossy(&output.stderr));
        program
    }

    /// Puts a file where the program runs.
    pub fn write(&self, name: &str, text: &str) {
        let path = self.folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).and_then(|()| fs::write(path, text)).unwrap();
    }

    /// The exit code and stdout. Nothing may reach stderr.
    pub fn run(&self, arguments: &[&str]) -> (i32, String) {
        let program = self.folder.path().join("program");
        let mut command = Command::new(&program);
        if env::var_os("VALGRIND").is_some() {
            command = Command::new("valgrind");
            command.args(["--quiet", "--leak-check=full", "--fair-sched=yes"]);
            command.arg(format!("--suppressions={}", in_repository("c_tests/valgrind.supp").display())).arg(program);
        }
        command.args(arguments).current_dir(&self.folder).env("LD_LIBRARY_PATH", library_folder());
        // glibc counts the blocks in this cache as in use, which would blur a test of growth.
        command.env("GLIBC_TUNABLES", "glibc.malloc.tcache_count=0");
        let output = command.envs(cfg!(feature = "cbc").then_some(("WITH_CBC", "1"))).output().unwrap();
        assert!(output.stderr.is_empty(), "{}", String::from_utf8_lossy(&output.stderr));
        let code = output.status.code().unwrap_or_else(|| panic!("{}", output.status));
        (code, String::from_utf8(output.stdout).unwrap())
    }

    /// The stdout of a run that must succeed.
    pub fn output(&self, arguments: &[&str]) -> String {
        let (code, stdout) = self.run(arguments);
        assert_eq!(code, 0, "{stdout}");
        stdout
    }
}
