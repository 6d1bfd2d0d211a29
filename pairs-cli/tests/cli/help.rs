//! `--help` and the completions.

use crate::bench::Bench;

#[test]
fn every_command_has_examples_and_completions() {
    let bench = Bench::new();
    let (overview, script) = (bench.run("--help").exits(0).out, bench.run("completions bash").exits(0).out);
    let listed = overview.lines().skip_while(|&line| line != "Commands:").skip(1).take_while(|line| !line.is_empty());
    let commands: Vec<_> =
        listed.filter_map(|line| line.split_whitespace().next()).filter(|&it| it != "help").collect();
    assert!(commands.contains(&"interpret") && overview.contains("Examples:"));
    for command in commands {
        let help = bench.run(&format!("{command} --help")).exits(0).out;
        assert!(help.split_once("Examples:").is_some_and(|it| it.1.contains(&format!("pairs {command}"))), "{help}");
        assert!(script.contains(&format!("pairs,{command})")), "{command}");
    }
    bench.run("interprett").refuses(2, "interpret");
}
