//! A damaged stream is refused, or else everything can be done with it. Set `PROPTEST_CASES` for a long run.

use concise_compiler::overlay;
use pairs_engine::{RuleSet, Subject, internal::catalog, interpret_stream};
use proptest::{prelude::*, sample::Index, test_runner::RngSeed};
use xxhash_rust::xxh3::xxh3_64;

use crate::{
    listing, sources,
    version_1::{STREAM, curve, peak_list},
};

const PREAMBLE: usize = 28;
const OVERLAY: &str = "BAND UPPER \"new\" IS NO PEAK IN RANGE 900 TO 800
    REPLACE ATOMS IF PAIR THEN SET ATOMS TO PEAKED END  EXTEND RING MULT ODDS BY 2 END";

fn damage(edits: &[(u8, Index, Index, u8)]) -> Vec<u8> {
    let mut body = STREAM[PREAMBLE..].to_vec();
    for &(kind, at, from, byte) in edits {
        let (at, from) = (at.index(body.len() - 8), from.index(body.len() - 8));
        match kind {
            0 => body[at] = byte,
            1 => body[at] = byte % 12,
            2 => body[at] ^= 1 << (byte % 8),
            // These bytes start a long number, and eight of the last are a NaN.
            3 => body[at..][..=usize::from(byte % 8)].fill(251 + byte % 5),
            4 => body.copy_within(from..=from + usize::from(byte % 8), at),
            5 => body.insert(at, byte),
            _ => _ = body.remove(at),
        }
    }
    body
}

fn exercise(body: &[u8]) {
    let unsealed = [&STREAM[..PREAMBLE], body].concat();
    assert!(unsealed == STREAM || interpret_stream(&*unsealed, &curve()).is_err());

    // With the length and the checksum put right, the damage reaches the decoder and the validator.
    let sealed = [&STREAM[..12], &(body.len() as u64).to_le_bytes(), &xxh3_64(body).to_le_bytes(), body].concat();
    let loaded = RuleSet::from_bytes(&*sealed);
    for sample in [peak_list(), curve()] {
        let streamed = interpret_stream(&*sealed, &sample);
        let Ok(rules) = &loaded else { continue };
        let report = rules.explain(&sample, Subject::All).unwrap();
        assert!(report.groups.iter().filter_map(|group| group.probability).all(|it| (0.0..=1.0).contains(&it)));
        let json = |report| serde_json::to_string(&report).unwrap();
        assert_eq!(json(streamed.unwrap()), json(rules.interpret(&sample)));
    }
    if let Ok(rules) = loaded {
        assert_eq!(listing(&rules).len(), rules.trees().len());
        assert_eq!(catalog(rules.tables(), rules.trees()).len(), rules.tables().groups.len());
        assert!(rules.without_learned().is_ok());
        let laid = overlay(&rules, &sources(&[OVERLAY]));
        assert!(laid.rules.is_some() || !laid.diagnostics.is_empty());
    }
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1984), failure_persistence: None, ..Default::default() })]

    #[test]
    fn damaged_streams(edits in prop::collection::vec((0..7_u8, any::<Index>(), any::<Index>(), any::<u8>()), 1..4)) {
        exercise(&damage(&edits));
    }
}
