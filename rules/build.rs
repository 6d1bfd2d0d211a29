//! Compiles the rule text, so that the binary carries both the text and the stream.

use std::{env, error::Error, fs, path::Path};

use concise_compiler::{Source, compile};

const LAYERS: [&str; 2] = ["learned", "textbook"];

fn main() -> Result<(), Box<dyn Error>> {
    let mut sources = Vec::new();
    for layer in LAYERS.into_iter().filter(|layer| Path::new(layer).is_dir()) {
        println!("cargo::rerun-if-changed={layer}");
        for source in Source::read(Path::new(layer))? {
            sources.push(Source::new(format!("rules/{}", source.name.replace('\\', "/")), source.text));
        }
    }
    let compilation = compile(&sources);
    for diagnostic in &compilation.diagnostics {
        eprintln!("{diagnostic}\n");
    }
    let rules = compilation.rules.ok_or("the built-in rules do not compile")?;
    let listed: String = sources
        .iter()
        .map(|Source { name, .. }| {
            let path = name.trim_start_matches("rules");
            format!("({name:?}, include_str!(concat!(env!(\"CARGO_MANIFEST_DIR\"), {path:?}))),\n")
        })
        .collect();
    let out = env::var("OUT_DIR")?;
    fs::write(Path::new(&out).join("rules.cbin"), rules.as_bytes())?;
    fs::write(Path::new(&out).join("sources.rs"), format!("&[\n{listed}]"))?;
    Ok(())
}
