//! A manifest's bytes as a stream with one kind of line end and no endless row.

use std::{
    fmt,
    fs::File,
    io::{self, BufRead, BufReader, Cursor, Read},
    path::Path,
};

use encoding_rs_io::DecodeReaderBytesBuilder;

use crate::encoding;

const MAX_ROW_BYTES: usize = 1 << 20;

/// UTF-16 arrives as UTF-8, and every line, the last too, ends in a line feed.
pub(super) struct Source {
    input: Box<dyn BufRead + Send + Sync>,
    after_return: bool,
    row_bytes: usize,
    exhausted: bool,
}

impl Source {
    pub(super) fn open(path: &Path) -> io::Result<Self> {
        let mut file = File::open(path)?;
        let mut start = Vec::new();
        file.by_ref().take(512).read_to_end(&mut start)?;
        if start.starts_with(b"PK\x03\x04") || start.starts_with(b"\xD0\xCF\x11\xE0") {
            return Err(io::Error::other("it is a workbook; save it as CSV"));
        }
        if encoding::utf32(&start).is_some() {
            return Err(io::Error::other("it is in UTF-32; save it as UTF-8"));
        }
        let decoded = DecodeReaderBytesBuilder::new()
            .encoding(encoding::utf16(&start))
            .utf8_passthru(true)
            .strip_bom(true)
            .build(Cursor::new(start).chain(file));
        let input = Box::new(BufReader::new(decoded.chain(&b"\n"[..])));
        Ok(Self { input, after_return: false, row_bytes: 0, exhausted: false })
    }

    pub(super) fn start_row(&mut self) {
        self.row_bytes = 0;
    }

    /// Whether the end was met. Only a row with an open quotation mark reads that far.
    pub(super) fn is_exhausted(&self) -> bool {
        self.exhausted
    }

    /// The next line, without reading beyond it.
    pub(super) fn line(&mut self) -> io::Result<Option<Vec<u8>>> {
        self.start_row();
        let (mut line, mut byte) = (Vec::new(), [0]);
        while self.read(&mut byte)? == 1 {
            if byte == *b"\n" {
                return Ok(Some(line));
            }
            line.extend(byte);
        }
        Ok(None)
    }
}

impl Read for Source {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.row_bytes > MAX_ROW_BYTES {
            return Err(io::Error::other("a row is longer than 1 MB; is a quotation mark left open?"));
        }
        let mut kept = 0;
        while kept == 0 && !buffer.is_empty() && !self.exhausted {
            let count = self.input.read(buffer)?;
            self.exhausted = count == 0;
            for index in 0..count {
                let byte = buffer[index];
                if byte != 0x1A && !(self.after_return && byte == b'\n') {
                    buffer[kept] = if byte == b'\r' { b'\n' } else { byte };
                    kept += 1;
                }
                self.after_return = byte == b'\r';
            }
        }
        self.row_bytes += kept;
        Ok(kept)
    }
}

impl fmt::Debug for Source {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Source").finish_non_exhaustive()
    }
}
