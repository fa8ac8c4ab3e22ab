//! The same model, saved by other editors and systems.

use counterpoint::format::{ReadOptions, SavedFront, parse_model, read_starts};

use crate::{read, read_with_warnings};

const MPS: &str = "NAME café\nOBJSENSE\n MAX\nROWS\n N coût\n N größe\n L cap\nCOLUMNS\n M 'MARKER' 'INTORG'\n \
                   é coût 1 cap 2\n M 'MARKER' 'INTEND'\n y größe 3\nRHS\n b cap 4\nBOUNDS\n UP b é 5\nENDATA\n";
const LP: &str = "MAXIMIZE\n coût: é\n größe: 3 y\nSUBJECT TO\n cap: 2 é <= 4\nBOUNDS\n é <= 5\nGENERALS\n é\nEND\n";

fn latin_1(text: &str) -> Vec<u8> {
    text.chars().map(|character| character as u8).collect()
}

#[test]
fn encodings_and_layouts_give_the_same_model() {
    for (text, comment) in [(MPS, '*'), (LP, '\\')] {
        let utf_16 = |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect::<Vec<_>>();
        let marked = format!("\u{feff}{text}");
        let variants = [
            utf_16(&marked, u16::to_le_bytes),
            utf_16(&marked, u16::to_be_bytes),
            utf_16(text, u16::to_le_bytes),
            marked.into(),
            latin_1(text),
            text.replace('\n', "\r\n").into(),
            text.replace('\n', "\r").into(),
            text.replace('\n', "  \n\n").into(),
            text.replace(' ', "\t").into(),
            text.replace(' ', "\u{a0}").into(),
            text.to_lowercase().into(),
            text.trim_end().into(),
            format!("{comment} Rows, bounds: all 2,5\n{text}").into(),
            format!("Plan for the year 2030\n\n{text}").into(),
            format!("Minimum cost and size\n{text}").into(),
        ];
        for (index, variant) in variants.iter().enumerate() {
            assert_eq!(read(variant), read(text), "variant {index} of\n{text}");
        }
    }
}

#[test]
fn a_code_page_is_taken_as_declared_or_guessed_with_a_warning() {
    let declared = read_with_warnings(b"\\ENCODING=windows-1251\nmin\n \xf6\xe5\xed\xe0\nend");
    assert_eq!((&*declared.model.columns()[0].name, declared.warnings.len()), ("цена", 0));
    assert!(read_with_warnings(latin_1(LP)).warnings[0].contains("Windows-1252"));
}

#[test]
fn a_file_cut_off_anywhere_is_refused() {
    for text in [MPS, LP] {
        for length in 0..text.len() - 1 {
            assert!(parse_model(&text.as_bytes()[..length], &ReadOptions::default()).is_err(), "{length} of\n{text}");
        }
    }
}

#[test]
fn what_is_no_model_is_named() {
    let cases: [(&[u8], _); 4] =
        [(b" \n", "empty"), (b"a,b\n1,2\n", "neither MPS"), (b"PK\x03\x04", "zip"), (b"min\n x\0\nend", "zero byte")];
    for (bytes, cause) in cases {
        assert!(parse_model(bytes, &ReadOptions::default()).unwrap_err().message.contains(cause), "{cause}");
    }
}

#[test]
fn every_reader_refuses_an_absurd_name_or_line() {
    let (name, words) = ("x".repeat(2 << 20), "x ".repeat(5 << 20));
    let variables = |name: &str| {
        let rest = r#""version": {"major": 1, "minor": 4}, "objective": {"sense": "feasibility"}, "constraints": []"#;
        format!(r#"{{"variables": [{{"name": "{name}"}}], {rest}}}"#)
    };
    let models = [
        (MPS.replace("cap", &name), "a name or a number is longer than the limit of 1 MiB"),
        (LP.replace("cap", &name), "a name or a number"),
        (format!("max: {name};"), "a name or a number"),
        (variables(&name), "a name or a number"),
        (variables(&words), "a name is longer"),
        (MPS.replace("café", &words), "the line is longer than the limit of 8 MiB"),
    ];
    for (text, cause) in models {
        let mut packed = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
        std::io::Write::write_all(&mut packed, text.as_bytes()).unwrap();
        for bytes in [packed.finish().unwrap(), text.into()] {
            let error = parse_model(&bytes, &ReadOptions::default()).map(drop).unwrap_err();
            assert!(error.message.starts_with(cause), "{error}");
        }
    }
    let file = tempfile::NamedTempFile::new().unwrap();
    for text in [&name, &words] {
        std::fs::write(&file, text).unwrap();
        assert!(read_starts(&file, &read(LP)).unwrap_err().message.contains("longer than the limit"));
    }
    assert!(SavedFront::parse(variables(&name).as_bytes()).is_err_and(|error| error.message.contains("longer than")));
    // A long line of many terms is ordinary LP.
    assert_eq!(read(format!("min\n{}\nend", "+x".repeat(2 << 20))).objectives()[0].costs, [f64::from(2 << 20)]);
}
