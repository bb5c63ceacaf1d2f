//! `ext.web`: the request that a page is answering, and its response. It follows Koa's context.

mod content;
mod downloads;
mod freshness;
mod media_types;
mod request;
mod response;
#[cfg(feature = "path-regexp")]
mod routes;
mod uploads;

pub use content::*;
pub use downloads::*;
pub use freshness::*;
pub use request::*;
pub use response::*;
#[cfg(feature = "path-regexp")]
pub use routes::*;
