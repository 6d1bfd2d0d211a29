//! Takes a request apart: JSON, a form with files, or a raw file, and its query.

use std::convert::Infallible;

use axum::{
    body::{Body, Bytes},
    extract::{DefaultBodyLimit, FromRequest, Multipart, Request, multipart::MultipartError},
    http::{HeaderValue, Uri, header},
};
use http_body_util::BodyExt;
use pairs_spectrum::ReadOptions;
use serde::{Deserialize, de::IgnoredAny};

use crate::{
    fields::{Fields, File, Shape, from_json},
    limits,
    problem::Problem,
};

const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();

/// A request as it arrived. Taking it apart is work, and is done on a worker's thread.
pub(crate) struct Posted {
    uri: Uri,
    content_type: Option<HeaderValue>,
    encoding: Option<HeaderValue>,
    body: Bytes,
}

/// A file that came as the body or as a part of it.
pub(crate) struct Upload {
    pub(crate) name: Option<String>,
    pub(crate) bytes: Bytes,
}

impl<S: Sync> FromRequest<S> for Posted {
    type Rejection = Infallible;

    async fn from_request(request: Request, _: &S) -> Result<Self, Infallible> {
        let (mut parts, body) = request.into_parts();
        Ok(Self {
            uri: parts.uri,
            content_type: parts.headers.remove(header::CONTENT_TYPE),
            encoding: parts.headers.remove(header::CONTENT_ENCODING),
            // The gate has read the body already, so this neither waits nor fails.
            body: body.collect().await.unwrap_or_default().to_bytes(),
        })
    }
}

impl Posted {
    /// Whether it is large or seems to carry an overlay, as far as can be told without taking it apart.
    pub(crate) fn is_heavy(&self) -> bool {
        let names_overlay = |text: &[u8]| memchr::memmem::find(text, b"overlay").is_some();
        self.body.len() > limits::SMALL_BYTES
            || names_overlay(&self.body)
            || names_overlay(self.uri.query().unwrap_or_default().as_bytes())
    }

    /// The fields of a request about one spectrum.
    pub(crate) fn spectrum(self) -> Result<Fields, Problem> {
        let (mut fields, uploads) = self.decode(Shape::Spectrum)?;
        for upload in uploads {
            if fields.file.replace(File(upload.bytes)).is_some() {
                return Err(Problem::field("conflicting-fields", "file", "several files go to `/v1/batch`"));
            }
            fields.source = fields.source.or(upload.name);
        }
        Ok(fields)
    }

    /// The fields, and the files that came beside them.
    pub(crate) fn decode(self, shape: Shape) -> Result<(Fields, Vec<Upload>), Problem> {
        if self.encoding.as_ref().is_some_and(|encoding| encoding != "identity") {
            return Err(Problem::malformed("malformed-request", "a compressed body is not taken: send it as it is"));
        }
        let media_type = self.content_type.as_ref().and_then(|value| value.to_str().ok()?.split(';').next());
        let media_type = media_type.unwrap_or_default().trim().to_ascii_lowercase();
        let text = self.body.strip_prefix(BYTE_ORDER_MARK).unwrap_or(&self.body);
        let (mut fields, mut uploads) = (Fields::default(), Vec::new());
        if media_type == "multipart/form-data" && !self.is_mislabelled_file(shape, b"--") {
            tokio::runtime::Handle::current().block_on(self.read_form(shape, &mut fields, &mut uploads))?;
        } else if opens_an_object(text) || (media_type.ends_with("json") && !self.is_mislabelled_file(shape, b"[")) {
            match from_json(text, shape) {
                Ok(given) => fields = given,
                Err(_) if shape != Shape::Check && is_saved_spectrum(text) => {
                    uploads.push(Upload { name: None, bytes: self.body.clone() });
                }
                Err(problem) => return Err(problem),
            }
        } else if shape == Shape::Check && !text.is_empty() {
            fields.set(shape, "text", utf8("text", text)?)?;
        } else if !text.is_empty() {
            uploads.push(Upload { name: None, bytes: self.body.clone() });
        }
        for (name, value) in query(&self.uri) {
            fields.set(shape, &name, &value)?;
        }
        Ok((fields, uploads))
    }

    /// Some clients put one Content-Type on all that they send. `opening` is how a body of that type could begin.
    fn is_mislabelled_file(&self, shape: Shape, opening: &[u8]) -> bool {
        shape != Shape::Check
            && !self.body.trim_ascii_start().starts_with(opening)
            && !self.body.trim_ascii_start().starts_with(b"{")
            && !self.body.trim_ascii_start().starts_with(b"\"")
            && pairs_spectrum::read(&self.body, &ReadOptions::default()).is_ok()
    }

    async fn read_form(&self, shape: Shape, fields: &mut Fields, uploads: &mut Vec<Upload>) -> Result<(), Problem> {
        let malformed =
            |cause: String| Problem::malformed("malformed-form", format!("the form cannot be read: {cause}"));
        let broken = |error: MultipartError| malformed(error.body_text());
        let mut request = Request::new(Body::from(self.body.clone()));
        request.headers_mut().extend(self.content_type.clone().map(|value| (header::CONTENT_TYPE, value)));
        DefaultBodyLimit::disable().apply(&mut request);
        let mut form = Multipart::from_request(request, &()).await.map_err(|error| malformed(error.body_text()))?;
        while let Some(part) = form.next_field().await.map_err(broken)? {
            let name = part.name().unwrap_or_default().to_owned();
            let file_name = part.file_name().map(str::to_owned);
            let bytes = part.bytes().await.map_err(broken)?;
            let is_spectrum = name == "file" || (file_name.is_some() && !shape.names().contains(&name.as_str()));
            if !is_spectrum || shape == Shape::Check {
                let text = utf8(&name, bytes.strip_prefix(BYTE_ORDER_MARK).unwrap_or(&bytes))?;
                fields.set(shape, if is_spectrum { "text" } else { &name }, text)?;
            } else if uploads.len() == limits::BATCH_ITEMS {
                return Err(Problem::too_large(format!("there are more than {} files", limits::BATCH_ITEMS)).at("file"));
            } else if !(bytes.is_empty() && file_name.as_deref() == Some("")) {
                // A browser sends an empty, nameless part when no file was chosen.
                uploads.push(Upload { name: file_name, bytes });
            }
        }
        Ok(())
    }
}

/// The names and values in a query. A name alone, as in `?explain`, is a switch that is on.
pub(crate) fn query(uri: &Uri) -> impl Iterator<Item = (String, String)> {
    uri.query().unwrap_or_default().split('&').filter_map(|pair| {
        let (name, value) = form_urlencoded::parse(pair.as_bytes()).next()?;
        Some((name.into_owned(), if pair.contains('=') { value.into_owned() } else { "true".to_owned() }))
    })
}

/// A brace alone would not do: the first byte of an SPC file can be anything.
fn opens_an_object(text: &[u8]) -> bool {
    matches!(text.trim_ascii_start(), [b'{', rest @ ..] if matches!(rest.trim_ascii_start(), [] | [b'"' | b'\'' | b'}', ..]))
}

/// Whether JSON is a file that `pairs convert` or `pairs interpret` wrote, by keys that no request has.
fn is_saved_spectrum(text: &[u8]) -> bool {
    #[derive(Deserialize)]
    struct Keys {
        x: Option<IgnoredAny>,
        groups: Option<IgnoredAny>,
    }
    let text = text.trim_ascii_start();
    let first = text.strip_prefix(b"[").unwrap_or(text);
    first.trim_ascii_start().starts_with(b"{")
        && Keys::deserialize(&mut serde_json::Deserializer::from_slice(first))
            .is_ok_and(|keys| keys.x.is_some() || keys.groups.is_some())
}

fn utf8<'a>(field: &str, bytes: &'a [u8]) -> Result<&'a str, Problem> {
    str::from_utf8(bytes).map_err(|_| Problem::invalid(field, format!("`{field}` is not UTF-8 text: save it as UTF-8")))
}
