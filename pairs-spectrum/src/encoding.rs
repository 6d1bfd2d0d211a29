//! Text in the encodings that instruments, editors and spreadsheets write.

use std::borrow::Cow;

use encoding_rs::{
    BIG5, EUC_KR, Encoding, GBK, MACINTOSH, SHIFT_JIS, UTF_16BE, UTF_16LE, WINDOWS_1250, WINDOWS_1251, WINDOWS_1252,
};

/// UTF-8 if it is valid, else Windows-1252. Numbers read the same in every other single-byte or Asian code page.
pub(crate) fn lenient(bytes: &[u8]) -> Cow<'_, str> {
    str::from_utf8(bytes).map_or_else(|_| WINDOWS_1252.decode_without_bom_handling(bytes).0, Cow::Borrowed)
}

/// What `bytes` say in each common code page, if they are not UTF-8.
pub(crate) fn legacy_readings(bytes: &[u8]) -> impl Iterator<Item = String> {
    let pages = [WINDOWS_1252, WINDOWS_1250, WINDOWS_1251, MACINTOSH, GBK, SHIFT_JIS, EUC_KR, BIG5];
    let is_legacy = str::from_utf8(bytes).is_err();
    pages.into_iter().filter(move |_| is_legacy).map(|page| page.decode_without_bom_handling(bytes).0.into_owned())
}

/// The kind of UTF-16 that `bytes` are in, by their byte-order mark or by the zero halves of ASCII characters.
pub(crate) fn utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let start = &bytes[..bytes.len().min(256)];
    let mostly = |zero: usize| {
        let ascii = start.chunks_exact(2).filter(|pair| pair[zero] == 0 && (9..127).contains(&pair[1 - zero]));
        ascii.count() * 3 > start.len()
    };
    match start {
        [0xFF, 0xFE, ..] => Some(UTF_16LE),
        [0xFE, 0xFF, ..] => Some(UTF_16BE),
        _ if mostly(1) => Some(UTF_16LE),
        _ if mostly(0) => Some(UTF_16BE),
        _ => None,
    }
}

/// How to read each character, if `bytes` start with the mark of UTF-32.
pub(crate) fn utf32(bytes: &[u8]) -> Option<fn([u8; 4]) -> u32> {
    match bytes {
        [0xFF, 0xFE, 0, 0, ..] => Some(u32::from_le_bytes),
        [0, 0, 0xFE, 0xFF, ..] => Some(u32::from_be_bytes),
        _ => None,
    }
}

/// The text with ASCII characters as single bytes, and without a byte-order mark or the padding at its end.
pub(crate) fn narrow(bytes: &[u8]) -> Cow<'_, [u8]> {
    let text = if let Some(code) = utf32(bytes) {
        let characters = bytes.as_chunks().0.iter().skip(1).map(|&unit| char::from_u32(code(unit)));
        characters.map(|c| c.unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
    } else if let Some(encoding) = utf16(bytes) {
        encoding.decode_with_bom_removal(bytes).0.into_owned()
    } else {
        return Cow::Borrowed(unpadded(bytes));
    };
    Cow::Owned(unpadded(text.as_bytes()).to_vec())
}

fn unpadded(mut bytes: &[u8]) -> &[u8] {
    while let [0xEF, 0xBB, 0xBF, rest @ ..] | [rest @ .., 0x1A] = bytes {
        bytes = rest;
    }
    bytes
}
