//! Runs the site for one request, and makes a response of however that ends.

use std::rc::Rc;

use hyper::header::{HeaderValue, WWW_AUTHENTICATE};
use hyper::{Response, StatusCode};

use super::body::Body;
use super::exchange::{self, Reply, Visit};
use super::{depth, storage};
use crate::errors::uncaught_message;
use crate::platform::{HTTP_ERROR, STATUS};
use crate::{Error, Key, Result, Value, output, print_error, start_afresh};

static NAME: Key = Key::new("name");

pub(super) fn answer(visit: Visit, entry: &dyn Fn() -> Result) -> Response<Body> {
    let visit = Rc::new(visit);
    depth::begin();
    let response = loop {
        let (outcome, reply) = exchange::during(&visit, entry);
        if !storage::take_restart() {
            storage::finish();
            break outcome.map_or_else(|error| failed(&error), |()| None).unwrap_or(reply.finish());
        }
        drop(outcome);
        start_afresh();
    };
    start_afresh();
    output::flush();
    response
}

/// The response to an error, which holds nothing of it. A `stop` leaves the page's own in place.
fn failed(error: &Error) -> Option<Response<Body>> {
    if !error.is_catchable() {
        error.value().as_str().into_iter().for_each(output::write_line);
        return None;
    }
    let status = chosen_status(error.value()).unwrap_or(StatusCode::INTERNAL_SERVER_ERROR);
    log(error, status);
    let mut response = Reply::bare(status);
    if status == StatusCode::UNAUTHORIZED {
        response.headers_mut().insert(WWW_AUTHENTICATE, HeaderValue::from_static("Bearer"));
    }
    Some(response)
}

fn chosen_status(thrown: &Value) -> Option<StatusCode> {
    let map = thrown.as_object()?;
    let is_meant = map.own(&NAME)?.as_str()?.as_str() == HTTP_ERROR;
    let status = map.own(&STATUS)?.as_number()?;
    (is_meant && (400.0..600.0).contains(&status))
        .then(|| StatusCode::from_u16(status as u16).ok())?
}

fn log(error: &Error, status: StatusCode) {
    // A message can hold a visitor's text, which must not pass for a line of the log.
    let message = uncaught_message(error.value()).replace(char::is_control, " ");
    match depth::place_of_overflow(error) {
        Some(place) => output::write_error_line(format_args!("{place}: error: {message}")),
        // It is no fault of the script's, so its line is of no interest.
        None if status.is_client_error() => output::write_error_line(message),
        None => print_error(&message, error),
    }
}
