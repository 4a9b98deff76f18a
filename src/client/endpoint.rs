//! One way to a GMS: its root, its connections and its cookies.

use std::sync::{Arc, OnceLock};

use super::cookies::Cookies;
use super::error::BadSetting;
use crate::learnt::{Learnt, Way};
use crate::profile::{Profile, Route};
use crate::protocol::head_style::HeadStyle;
use crate::transport::RoutedClient;

#[derive(Debug)]
pub struct Endpoint {
    pub way: Way,
    pub route: Route,
    pub cookies: Cookies,
    usual: RoutedClient,
    /// By reuse and style. Made only when needed, since loading the system's authorities is slow.
    others: [[OnceLock<RoutedClient>; 2]; 2],
    learnt: Arc<Learnt>,
}

impl Endpoint {
    pub fn new(
        way: Way,
        route: Route,
        profile: &Profile,
        learnt: &Arc<Learnt>,
    ) -> Result<Self, BadSetting> {
        let blame = |(below, cause)| BadSetting { key: format!("{}.{below}", way.key()), cause };
        let sticky_names = profile.gms.sticky_cookies.iter().map(|name| name.trim().to_owned());
        Ok(Self {
            way,
            cookies: Cookies::new(sticky_names.collect(), learnt.clone()),
            usual: route.client(route.keeps_alive(), HeadStyle::Usual).map_err(blame)?,
            others: Default::default(),
            learnt: learnt.clone(),
            route,
        })
    }

    /// Whether a request may go over a connection that an earlier one used.
    pub fn reuses(&self) -> bool {
        self.route.keeps_alive() && !self.learnt.facts().drops_connections.contains(&self.way)
    }

    /// A server that has dropped one connection without a word will drop others.
    pub fn stop_reusing(&self) {
        self.learnt.facts().drops_connections.insert(self.way);
    }

    /// Without `reuse`, the client opens a new connection for each request.
    pub fn http(&self, reuse: bool, style: HeadStyle) -> &RoutedClient {
        let keep_alive = reuse && self.route.keeps_alive();
        let is_usual = style == HeadStyle::Usual;
        if is_usual && keep_alive == self.route.keeps_alive() {
            return &self.usual;
        }
        // It fails only if a certificate's file has gone since the start.
        let make = || self.route.client(keep_alive, style).unwrap_or_else(|_| self.usual.clone());
        self.others[usize::from(keep_alive)][usize::from(is_usual)].get_or_init(make)
    }
}
