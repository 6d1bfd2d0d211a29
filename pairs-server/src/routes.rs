//! Which code answers which path.

pub(crate) mod batch;
pub(crate) mod health;
mod page;
pub(crate) mod rules;
pub(crate) mod spectrum;

use std::sync::Arc;

use axum::{
    Router,
    extract::State,
    http::{Method, StatusCode, Uri, header},
    middleware,
    response::{IntoResponse, Response},
    routing::{get, post},
};
use serde::Serialize;

use crate::{
    app::App,
    gate::gate,
    problem::Problem,
    rules::Version,
    workers::{Deadline, Lane},
};

const JSON: &str = "application/json";

type Shared = State<Arc<App>>;
type Answer = Result<Response, Problem>;

pub(crate) fn router(app: Arc<App>) -> Router {
    Router::new()
        .route("/v1/interpret", post(spectrum::interpret))
        .route("/v1/peaks", post(spectrum::peaks))
        .route("/v1/plot", post(spectrum::plot))
        .route("/v1/batch", post(batch::batch))
        .route("/v1/groups", get(rules::groups))
        .route("/v1/rules", get(rules::files))
        .route("/v1/rules/source", get(rules::source))
        .route("/v1/rules/check", post(rules::check))
        .route("/v1/status", get(health::status))
        .route("/healthz", get(health::healthz))
        .route("/metrics", get(health::metrics))
        .route("/openapi.json", get(health::openapi))
        .route("/", get(page::index))
        .route("/web/{name}", get(page::asset))
        .fallback(async |uri: Uri| unknown_route(&uri))
        .method_not_allowed_fallback(async |method: Method, uri: Uri| {
            let detail = format!("`{}` does not take `{method}`", uri.path());
            Problem::new(StatusCode::METHOD_NOT_ALLOWED, "method-not-allowed", detail)
        })
        .layer(middleware::from_fn_with_state(app.clone(), gate))
        .with_state(app)
}

fn unknown_route(uri: &Uri) -> Problem {
    let detail = format!("there is no route `{}`; `/openapi.json` lists them", uri.path());
    Problem::new(StatusCode::NOT_FOUND, "unknown-route", detail)
}

/// Answers with the bytes that `work` makes on a worker's thread, from one version of the rules.
async fn work(
    app: &App,
    lane: Lane,
    media_type: &'static str,
    work: impl FnOnce(&Version, Deadline) -> Result<Vec<u8>, Problem> + Send + 'static,
) -> Answer {
    let version = app.rules.current();
    let bytes = app.workers.run(lane, move |deadline| work(&version, deadline)).await?;
    Ok(([(header::CONTENT_TYPE, media_type)], app.budget.send(bytes)?).into_response())
}

fn json(value: &impl Serialize) -> Result<Vec<u8>, Problem> {
    // A report on the built-in groups fits without growing the buffer.
    let mut bytes = Vec::with_capacity(32 << 10);
    serde_json::to_writer(&mut bytes, value).map_err(Problem::internal)?;
    Ok(bytes)
}
