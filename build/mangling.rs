//! The Itanium C++ names of the `sym_` exports. SYMPHONY 5.6's header has no `extern "C"`, so its binaries import these.

use std::fs;
use std::path::{Path, PathBuf};

use syn::{FnArg, Item, Pat, ReturnType, Signature, Type};

use crate::Result;

/// These came with 5.7, or got other parameters there, so nothing imports them by a C++ name.
const ONLY_PLAIN: [&str; 3] = ["sym_get_lb_for_new_rhs", "sym_get_dual_pruned", "sym_get_permanent_cut_pools"];
/// Marks the 5.6 form of a function that 5.7 changed. It is no part of the C++ name.
const OLD_FORM: &str = "_5_6";

/// Writes a call of `also_export_as!` for each export in `sources` that 5.6 has.
pub fn write_aliases(sources: &[PathBuf], out: &Path) -> Result<()> {
    let mut text = String::new();
    for source in sources {
        let module = source.file_stem().unwrap_or_default().display().to_string();
        for item in syn::parse_file(&fs::read_to_string(source)?)?.items {
            match item {
                Item::Fn(function) if ONLY_PLAIN.iter().any(|name| function.sig.ident == name) => {}
                Item::Fn(function) if function.sig.abi.is_some() => text += &alias(&module, &function.sig)?,
                _ => {}
            }
        }
    }
    Ok(fs::write(out.join("mangled.rs"), text)?)
}

fn alias(module: &str, signature: &Signature) -> Result<String> {
    let name = signature.ident.to_string();
    let (mut parameters, mut codes, mut seen) = (Vec::new(), String::new(), Vec::new());
    for input in &signature.inputs {
        let FnArg::Typed(input) = input else { return Err(format!("{name} takes self").into()) };
        let Pat::Ident(parameter) = &*input.pat else { return Err(format!("{name} takes a pattern").into()) };
        let kind = spell(&input.ty)?;
        codes += &encode(&kind, &mut seen)?;
        parameters.push(format!("{}: {kind}", parameter.ident));
    }
    let result = match &signature.output {
        ReturnType::Type(_, kind) => format!(" -> {}", spell(kind)?),
        ReturnType::Default => String::new(),
    };
    let old_name = name.trim_end_matches(OLD_FORM);
    let symbol = format!("_Z{}{old_name}{}", old_name.len(), if codes.is_empty() { "v" } else { &codes });
    Ok(format!("also_export_as!({symbol:?}, {module}::{name}({}){result});\n", parameters.join(", ")))
}

/// A type as Rust source.
fn spell(kind: &Type) -> Result<String> {
    match kind {
        Type::Ptr(pointer) => {
            Ok(format!("*{} {}", if pointer.mutability.is_some() { "mut" } else { "const" }, spell(&pointer.elem)?))
        }
        Type::Path(path) => Ok(path.path.require_ident()?.to_string()),
        _ => Err("an export has a type that is neither a name nor a pointer".into()),
    }
}

/// A type's code. One that is not built in is numbered when first met, in `seen`, and later stands as that number.
fn encode(kind: &str, seen: &mut Vec<String>) -> Result<String> {
    if let Some(index) = seen.iter().position(|earlier| earlier == kind) {
        return Ok(if index == 0 { "S_".into() } else { format!("S{}_", index - 1) });
    }
    let code = match (kind, kind.split_once(' ')) {
        ("c_void", _) => return Ok("v".into()),
        ("c_char", _) => return Ok("c".into()),
        ("c_int", _) => return Ok("i".into()),
        ("f64", _) => return Ok("d".into()),
        ("Handle", _) => "15SYM_ENVIRONMENT".into(),
        ("WarmStart", _) => "15WARM_START_DESC".into(),
        (_, Some(("*mut", target))) => format!("P{}", encode(target, seen)?),
        (_, Some(("*const", target))) => format!("P{}", encode(&format!("const {target}"), seen)?),
        (_, Some(("const", target))) => format!("K{}", encode(target, seen)?),
        _ => return Err(format!("{kind} has no C++ name").into()),
    };
    seen.push(kind.into());
    Ok(code)
}
