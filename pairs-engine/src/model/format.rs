//! The model file, whose layout is given in `docs/model.md`. Nothing in it is trusted.

use std::{borrow::Cow, collections::HashSet, ops::Range};

use xxhash_rust::xxh3::xxh3_64;

use super::{
    Model,
    input::{BINS, CHANNELS, CONTEXT},
    kernel::{LANES, TILE},
    network::{Network, QuantizedDense},
    parts::{Calibration, Convolution, ConvolutionShape, Dense, Layers, ModelParts, Setting},
};

const MAGIC: &[u8; 8] = b"PAIRSMDL";
const VERSION: usize = 2;
const MAX_NETWORKS: usize = 8;
const MAX_LAYERS: usize = 8;
const MAX_NAME_BYTES: usize = 255;
/// A convolution uses its weights at every place, so the size of the file alone does not bound its work. This
/// holds for the networks of one kind of input together.
const MAX_CONVOLUTION_PRODUCTS: u64 = 4_000_000;

/// Why a model file was refused.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ModelError {
    /// It does not start as a model does.
    #[error("it is not a PAIRS model; `pairs train` writes one")]
    NotAModel,
    /// It is in a format that this program does not read.
    #[error("the model has format version {0}, and this program reads up to version {VERSION}")]
    Version(usize),
    /// It is over [`Model::MAX_BYTES`].
    #[error("the model has {0} bytes, and may have at most {max}", max = Model::MAX_BYTES)]
    TooLarge(usize),
    /// It is cut short, altered or inconsistent.
    #[error("the model is damaged: {0}")]
    Damaged(&'static str),
}

fn require(holds: bool, otherwise: &'static str) -> Result<(), ModelError> {
    if holds { Ok(()) } else { Err(ModelError::Damaged(otherwise)) }
}

pub(super) fn within_limit(bytes: &[u8]) -> Result<&[u8], ModelError> {
    match bytes.len() {
        _ if !bytes.starts_with(MAGIC) => Err(ModelError::NotAModel),
        length if length > Model::MAX_BYTES => Err(ModelError::TooLarge(length)),
        _ => Ok(bytes),
    }
}

pub(super) fn read(bytes: Cow<'static, [u8]>) -> Result<Model, ModelError> {
    let (body, checksum) = within_limit(&bytes)?.split_last_chunk().ok_or(ModelError::NotAModel)?;
    let mut reader = Reader { body, at: MAGIC.len() };
    let version = reader.count()?;
    if !(1..=VERSION).contains(&version) {
        return Err(ModelError::Version(version));
    }
    require(xxh3_64(body) == u64::from_le_bytes(*checksum), "its checksum is wrong, so it was cut short or altered")?;
    let groups = (0..reader.count()?).map(|_| reader.name()).collect::<Result<Vec<_>, _>>()?;
    require(groups.iter().collect::<HashSet<_>>().len() == groups.len(), "it names a group twice")?;
    let lines = reader.floats(2 * Setting::ALL.len() * groups.len())?;
    let calibration = |&[slope, intercept]: &[f32; 2]| (slope > 0.0).then_some(Calibration { slope, intercept });
    let calibrations = lines.as_chunks().0.iter().map(calibration).collect();
    let for_curves = reader.networks(version, groups.len() + 1)?;
    let for_lists = reader.networks(version, groups.len() + 1)?;
    require(reader.at == body.len(), "there are bytes after its last layer")?;
    Ok(Model { bytes, groups, calibrations, for_curves, for_lists })
}

struct Reader<'a> {
    body: &'a [u8],
    at: usize,
}

impl<'a> Reader<'a> {
    fn span(&mut self, length: usize) -> Result<Range<usize>, ModelError> {
        require(length <= self.body.len().saturating_sub(self.at) && self.at <= self.body.len(), "it ends too soon")?;
        self.at += length;
        Ok(self.at - length..self.at)
    }

    fn take(&mut self, length: usize) -> Result<&'a [u8], ModelError> {
        Ok(&self.body[self.span(length)?])
    }

    fn count(&mut self) -> Result<usize, ModelError> {
        self.take(2).map(|bytes| u16::from_le_bytes([bytes[0], bytes[1]]).into())
    }

    fn floats(&mut self, count: usize) -> Result<Vec<f32>, ModelError> {
        let words = self.take(count.saturating_mul(4))?.as_chunks().0;
        let floats: Vec<f32> = words.iter().map(|&word| f32::from_le_bytes(word)).collect();
        require(floats.iter().all(|float| float.is_finite()), "it holds a number that is not finite")?;
        Ok(floats)
    }

    fn name(&mut self) -> Result<String, ModelError> {
        let length = self.count()?;
        let bytes = self.take(length)?;
        let is_name = (1..=MAX_NAME_BYTES).contains(&length) && bytes.iter().all(u8::is_ascii_graphic);
        require(is_name, "a group's name is empty, too long or not plain text")?;
        Ok(String::from_utf8_lossy(bytes).into_owned())
    }

    /// Version 1 has no count, but always one network, which may be without layers.
    fn networks(&mut self, version: usize, outputs: usize) -> Result<Vec<Network>, ModelError> {
        let (count, mut products) = (if version == 1 { 1 } else { self.count()? }, 0);
        require(count <= MAX_NETWORKS, "it has too many networks")?;
        (0..count).filter_map(|_| self.network(outputs, &mut products).transpose()).collect()
    }

    fn network(&mut self, outputs: usize, products: &mut u64) -> Result<Option<Network>, ModelError> {
        let (convolutions, dense) = (self.count()?, self.count()?);
        if convolutions + dense == 0 {
            return Ok(None);
        }
        require(convolutions + dense <= MAX_LAYERS, "it has too many layers")?;
        let mut network = Network { convolutions: Vec::new(), dense: Vec::new() };
        let (mut places, mut channels) = (BINS, CHANNELS);
        for _ in 0..convolutions {
            let layer = self.convolution(places, channels)?;
            *products += layer.weights.len() as u64 * (places / layer.shape.stride) as u64;
            require(*products <= MAX_CONVOLUTION_PRODUCTS, "its convolutions are too large")?;
            places /= layer.shape.stride * (1 + usize::from(layer.shape.pooled));
            channels = layer.bias.len();
            network.convolutions.push(layer);
        }
        let mut inputs = places * channels;
        for _ in 0..dense {
            let size = self.count()?;
            require(size > 0, "a layer is empty")?;
            let (scales, bias) = (self.floats(size)?, self.floats(size)?);
            let weights = self.span((inputs + CONTEXT).saturating_mul(size))?;
            network.dense.push(QuantizedDense { weights, scales, bias });
            inputs = size;
        }
        require(dense > 0 && inputs == outputs, "its outputs do not match its groups")?;
        Ok(Some(network))
    }

    fn convolution(&mut self, places: usize, channels: usize) -> Result<Convolution, ModelError> {
        let (width, stride, pool, outputs) = (self.count()?, self.count()?, self.count()?, self.count()?);
        let fits = (1..=width).contains(&stride) && places.is_multiple_of(stride * TILE) && (1..=2).contains(&pool);
        require(fits && outputs > 0 && outputs.is_multiple_of(LANES), "a convolution does not fit its input")?;
        let bias = self.floats(outputs)?;
        let weights = self.floats(width.saturating_mul(channels).saturating_mul(outputs))?;
        Ok(Convolution { shape: ConvolutionShape { width, stride, pooled: pool == 2 }, weights, bias })
    }
}

impl ModelParts {
    /// Rounds the dense weights to a byte each, writes the file, and checks it as any other.
    pub fn build(&self) -> Result<Model, ModelError> {
        let mut writer = Writer(MAGIC.to_vec());
        writer.counts([VERSION, self.groups.len()])?;
        for name in &self.groups {
            writer.counts([name.len()])?;
            writer.0.extend(name.bytes());
        }
        for calibration in &self.calibrations {
            writer.floats(&calibration.map_or([0.0; 2], |line| [line.slope, line.intercept]));
        }
        for networks in [&self.for_curves, &self.for_lists] {
            writer.counts([networks.len()])?;
            networks.iter().try_for_each(|layers| writer.network(layers))?;
        }
        let checksum = xxh3_64(&writer.0);
        writer.0.extend(checksum.to_le_bytes());
        read(Cow::Owned(writer.0))
    }
}

struct Writer(Vec<u8>);

impl Writer {
    fn counts<const N: usize>(&mut self, counts: [usize; N]) -> Result<(), ModelError> {
        for count in counts {
            let count = u16::try_from(count).map_err(|_| ModelError::Damaged("a size is over 65535"))?;
            self.0.extend(count.to_le_bytes());
        }
        Ok(())
    }

    fn floats(&mut self, floats: &[f32]) {
        self.0.extend(floats.iter().flat_map(|float| float.to_le_bytes()));
    }

    fn network(&mut self, layers: &Layers) -> Result<(), ModelError> {
        self.counts([layers.convolutions.len(), layers.dense.len()])?;
        for Convolution { shape, weights, bias } in &layers.convolutions {
            self.counts([shape.width, shape.stride, 1 + usize::from(shape.pooled), bias.len()])?;
            self.floats(bias);
            self.floats(weights);
        }
        for Dense { weights, bias } in &layers.dense {
            self.counts([bias.len()])?;
            let mut scales = vec![0.0_f32; bias.len()];
            for (at, weight) in weights.iter().enumerate() {
                require(weight.is_finite() && !bias.is_empty(), "it holds a number that is not finite")?;
                let scale = &mut scales[at % bias.len()];
                *scale = scale.max(weight.abs() / f32::from(i8::MAX));
            }
            self.floats(&scales);
            self.floats(bias);
            let rounded = |(weight, scale): (&f32, &f32)| ((weight / scale).round() as i8).cast_unsigned();
            self.0.extend(weights.iter().zip(scales.iter().cycle()).map(rounded));
        }
        Ok(())
    }
}
