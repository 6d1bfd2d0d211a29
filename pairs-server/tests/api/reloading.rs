//! Edits to the rule files of a running server.

use std::fs;

use concise_compiler::{Source, compile};
use pairs_server::{Config, Server};

use crate::client::{RULES, Service, eventually, overlay};

#[test]
fn edits_are_swapped_in_however_they_are_saved() {
    let service = Service::plain();
    let becomes = |expected| eventually(|| service.ester() == Some(expected));
    fs::write(service.path("rules/main.concise"), RULES.replace("BY 16", "BY 36")).unwrap();
    becomes(0.9);
    fs::write(service.path("draft"), RULES.replace("BY 16", "BY 12")).unwrap();
    fs::rename(service.path("draft"), service.path("rules/main.concise")).unwrap();
    becomes(0.75);
    fs::write(service.path("rules/more.concise"), overlay(0.3)).unwrap();
    becomes(0.3);
    fs::remove_file(service.path("rules/more.concise")).unwrap();
    becomes(0.75);
}

#[cfg(unix)]
#[test]
fn a_swapped_link_is_followed() {
    use std::os::unix::fs::symlink;

    let service = Service::start(|config, folder| {
        fs::write(folder.join("old"), overlay(0.3)).unwrap();
        fs::write(folder.join("new"), overlay(0.4)).unwrap();
        symlink("old", folder.join("lab.concise")).unwrap();
        config.overlays = vec![folder.join("lab.concise")];
    });
    assert_eq!(service.ester(), Some(0.3));
    symlink("new", service.path("link")).unwrap();
    fs::rename(service.path("link"), service.path("lab.concise")).unwrap();
    eventually(|| service.ester() == Some(0.4));
}

#[test]
fn a_compiled_stream_is_watched_too() {
    let stream = |text: &str| compile(&[Source::new("main.concise", text)]).rules.unwrap().as_bytes().to_vec();
    let service = Service::start(|config, folder| {
        fs::write(folder.join("rules.cbin"), stream(RULES)).unwrap();
        config.rules = Some(folder.join("rules.cbin"));
    });
    fs::write(service.path("rules.cbin"), stream(&RULES.replace("BY 16", "BY 36"))).unwrap();
    eventually(|| service.ester() == Some(0.9));
}

#[test]
fn a_broken_edit_keeps_the_last_good_rules() {
    let service = Service::plain();
    let (file, status) = (service.path("rules/main.concise"), || service.get("/v1/status").ok());
    let before = status();
    fs::write(&file, RULES.replace("MULT", "MLUT")).unwrap();
    eventually(|| status()["diagnostics"][0]["line"] == 5);
    assert!(status()["stale"] == true && status()["rules"] == before["rules"]);
    assert!(service.ester() == Some(0.8) && service.get("/metrics").body.contains("\npairs_rules_stale 1\n"));

    fs::write(&file, "").unwrap();
    eventually(|| status()["diagnostics"][0]["line"] != 5);
    assert_eq!(service.ester(), Some(0.8));
    fs::remove_dir_all(service.path("rules")).unwrap();
    fs::create_dir(service.path("rules")).unwrap();
    fs::write(&file, RULES).unwrap();
    eventually(|| status()["stale"] == false);
    assert_eq!(status()["diagnostics"], before["diagnostics"]);
}

#[test]
fn broken_rules_stop_a_start() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("a.concise"), RULES.replace("MULT", "MLUT")).unwrap();
    let mut config = Config::default();
    config.listen = "127.0.0.1:0".into();
    config.rules = Some(folder.path().into());
    assert!(Server::bind(config).err().unwrap().to_string().contains("a.concise:5"));
}
