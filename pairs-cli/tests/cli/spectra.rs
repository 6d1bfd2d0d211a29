//! `peaks` and `convert`, and the flags that say how a file is read.

use crate::bench::{Bench, absorbance, jcamp, probability};

#[test]
fn peaks_writes_a_list_that_reads_back() {
    let bench = Bench::new();
    bench.write("a.jdx", jcamp("##TITLE=a"));
    let list = bench.run("peaks a.jdx").exits(0).out;
    assert!(list.starts_with("position,intensity,width\n") && list.contains("\n1741,10,average\n"), "{list}");
    bench.write("a.csv", &list);
    let lines = bench.interpret("a.jdx a.csv --format jsonl").exits(0).lines();
    assert_eq!((&lines[0]["peaks"], &lines[0]["groups"]), (&lines[1]["peaks"], &lines[1]["groups"]));
    assert_eq!(bench.run("peaks a.jdx --peak-threshold 0.5").out.lines().count(), list.lines().count() - 1);
}

#[test]
fn convert_gives_the_files_own_values() {
    let bench = Bench::new();
    bench.write("a.jdx", jcamp("##TITLE=a"));
    let curve = bench.run("convert a.jdx --format json").exits(0).json();
    assert_eq!((curve["x"][160].as_f64(), curve["y"][160].as_f64()), (Some(1240.0), Some(0.8)));
    assert_eq!(curve["y_unit"], "absorbance");
    let again = bench.feed("convert - --format json", bench.run("convert a.jdx --format csv").exits(0).out).json();
    assert_eq!([&again["x"], &again["y"], &again["y_unit"]], [&curve["x"], &curve["y"], &curve["y_unit"]]);
    bench.run("convert absent.jdx --format json").refuses(1, "absent.jdx");
}

#[test]
fn flags_overrule_the_units() {
    let bench = Bench::new();
    let rows = (600..4000).step_by(4).map(|x| format!("{},{}\n", 1e4 / f64::from(x), absorbance(x, &[(1741.0, 1.0)])));
    bench.write("a.csv", rows.collect::<String>());
    let curve = bench.run("convert a.csv --format json --x-unit um --y-unit Transmittance").exits(0).json();
    assert_eq!(curve["x"][0].as_f64().unwrap().round(), 600.0);
    assert_eq!(curve["y_unit"], "transmittance");
}

#[test]
fn a_file_with_several_spectra_says_so_and_a_flag_picks() {
    let bench = Bench::new();
    let row = |x| format!("{x},{:.5},{:.5}\n", absorbance(x, &[(1741.0, 1.0)]), absorbance(x, &[(2245.0, 1.0)]));
    bench.write("two.csv", format!("cm-1,first,second\n{}", (600..4000).step_by(4).map(row).collect::<String>()));
    let run = |flags: &str| bench.interpret(&format!("two.csv --format jsonl {flags}"));
    let first = run("").exits(0).json();
    assert!(first["warnings"][0].as_str().unwrap().contains("2 spectra"));
    assert_eq!(probability(&first, "NITRILE"), Some(0.0));
    let second = run("--spectrum 2").exits(0).json();
    assert_eq!((probability(&second, "NITRILE"), second["spectrum"].as_u64()), (Some(0.8), Some(2)));
    let all = run("--spectrum all").exits(0).lines();
    assert_eq!((all.len(), &all[1]), (2, &second));
    assert_eq!(run("--spectrum 3").exits(1).json()["error"]["code"], "no-such-spectrum");
    assert!(bench.run("peaks two.csv").exits(0).err.contains("2 spectra"));
    assert_eq!(bench.run("convert two.csv --spectrum all --format json").json()[1]["title"], "second");
}
