//! What all requests share.

use std::{sync::Arc, time::Duration};

use crate::{Config, budget::Budget, connections::Table, metrics::Metrics, rules::LiveRules, workers::Workers};

pub(crate) struct App {
    pub(crate) rules: LiveRules,
    pub(crate) workers: Workers,
    pub(crate) budget: Budget,
    pub(crate) connections: Arc<Table>,
    pub(crate) metrics: Metrics,
    pub(crate) token: Option<String>,
    pub(crate) timeout: Duration,
}

impl App {
    pub(crate) fn new(config: &Config, rules: LiveRules) -> Self {
        Self {
            rules,
            workers: Workers::new(config.max_in_flight.into(), config.timeout),
            budget: Budget::new(),
            connections: Arc::default(),
            metrics: Metrics::default(),
            token: config.token.clone(),
            timeout: config.timeout,
        }
    }
}
