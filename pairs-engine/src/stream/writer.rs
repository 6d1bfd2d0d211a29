//! Encodes tables and trees as a stream.

use serde::Serialize;
use xxhash_rust::xxh3::xxh3_64;

use super::{
    FORMAT_VERSION, MAGIC, MAX_RECORD_BYTES, PREAMBLE_BYTES, StreamError, corrupt, encoding,
    validate::{Validator, opens_block},
};
use crate::{
    instruction::{Instruction, Tree},
    tables::Tables,
};

/// The stream's bytes and its checksum. What a reader would refuse is refused here too.
pub(crate) fn write(tables: &Tables, trees: &[Tree]) -> Result<(Vec<u8>, u64), StreamError> {
    let mut writer = Writer { bytes: vec![0; PREAMBLE_BYTES], validator: Validator::new(tables)? };
    writer.record(&tables.version)?;
    writer.table(&tables.files)?;
    writer.table(&tables.groups)?;
    writer.table(&tables.bands)?;
    writer.table(&tables.examples)?;
    for tree in trees {
        writer.instruction(&Instruction::Header(Box::new(tree.header.clone())))?;
        tree.body.iter().try_for_each(|instruction| writer.instruction(instruction))?;
        writer.instruction(&Instruction::End)?;
    }
    writer.instruction(&Instruction::Complete)?;
    let (preamble, body) = writer.bytes.split_at_mut(PREAMBLE_BYTES);
    let checksum = xxh3_64(body);
    let length = body.len() as u64;
    preamble.copy_from_slice(
        &[&MAGIC[..], &FORMAT_VERSION.to_le_bytes(), &length.to_le_bytes(), &checksum.to_le_bytes()].concat(),
    );
    Ok((writer.bytes, checksum))
}

struct Writer {
    bytes: Vec<u8>,
    validator: Validator,
}

impl Writer {
    fn record(&mut self, value: &impl Serialize) -> Result<(), StreamError> {
        let length = bincode::serde::encode_into_std_write(value, &mut self.bytes, encoding()).map_err(corrupt)?;
        if length > MAX_RECORD_BYTES {
            return Err(corrupt("one statement takes more than 1 MB"));
        }
        Ok(())
    }

    fn table(&mut self, entries: &[impl Serialize]) -> Result<(), StreamError> {
        self.record(&(entries.len() as u32))?;
        entries.iter().try_for_each(|entry| self.record(entry))
    }

    fn instruction(&mut self, instruction: &Instruction) -> Result<(), StreamError> {
        self.record(instruction)?;
        if opens_block(instruction) {
            self.bytes.extend([0; 4]);
        }
        let closed = self.validator.accept(instruction, self.bytes.len() as u64)?;
        if let Some(opened) = closed.map(|offset| offset as usize) {
            let length =
                u32::try_from(self.bytes.len() - opened).map_err(|_| corrupt("one tree takes more than 4 GB"))?;
            self.bytes[opened - 4..opened].copy_from_slice(&length.to_le_bytes());
        }
        Ok(())
    }
}
