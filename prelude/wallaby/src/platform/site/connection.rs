//! One visitor's connection: reads each request within the limits, has it answered, and logs it.

use std::convert::Infallible;
use std::future::poll_fn;
use std::net::IpAddr;
use std::pin::Pin;
use std::sync::Arc;
use std::time::{Instant, SystemTime};

use httpdate::HttpDate;
use hyper::body::{Body as _, Incoming};
use hyper::header::{CONNECTION, EXPECT, HOST, HeaderValue};
use hyper::server::conn::http1;
use hyper::service::service_fn;
use hyper::{Request, Response, StatusCode};
use hyper_util::rt::{TokioIo, TokioTimer};
use hyper_util::server::graceful::Watcher;
use tokio::net::TcpStream;
use tokio::time::timeout;

use super::body::Body;
use super::exchange::{Reply, Visit, is_host};
use super::patience::Impatient;
use super::pool::Pool;
use super::settings::Settings;
use crate::{output, trim_heap};

const MOST_HEAD_BYTES: usize = 16 << 10;

/// So much of a body that is too large is read and dropped, since most clients miss an answer
/// that comes while they are still sending.
const MOST_DROPPED_BYTES: usize = 32 << 20;

pub(super) async fn serve(stream: TcpStream, peer: IpAddr, pool: Arc<Pool>, shutdown: Watcher) {
    let patience = Settings::get().client_timeout;
    // It only makes small responses quicker.
    let _ = stream.set_nodelay(true);
    let service = service_fn(|request| answer(request, peer, &pool));
    let mut builder = http1::Builder::new();
    builder.timer(TokioTimer::new()).header_read_timeout(patience).half_close(true);
    builder.max_header_size(MOST_HEAD_BYTES).max_buf_size(4 * MOST_HEAD_BYTES);
    let stream = TokioIo::new(Impatient::new(stream, patience));
    match shutdown.watch(builder.serve_connection(stream, service)).await {
        Err(error) if error.is_parse() => log(peer, format_args!("bad request: {error}")),
        // A visitor is free to go away, or to fall silent.
        _ => {}
    }
}

async fn answer(
    request: Request<Incoming>,
    peer: IpAddr,
    pool: &Arc<Pool>,
) -> Result<Response<Body>, Infallible> {
    let (start, method, uri) = (Instant::now(), request.method().clone(), request.uri().clone());
    let response = match receive(request).await {
        Ok(request) => {
            let answered = pool.submit(Visit { request, peer: Some(peer) });
            match timeout(Settings::get().page_timeout, answered).await {
                Ok(Ok(response)) => response,
                Ok(Err(_)) => Reply::bare(StatusCode::INTERNAL_SERVER_ERROR),
                Err(_) => Reply::bare(StatusCode::SERVICE_UNAVAILABLE),
            }
        }
        Err(status) => {
            let mut refusal = Reply::bare(status);
            refusal.headers_mut().insert(CONNECTION, HeaderValue::from_static("close"));
            refusal
        }
    };
    // The query is left out, since it can hold a sign-in's code.
    let (path, status) = (uri.path().escape_debug(), response.status().as_u16());
    let milliseconds = start.elapsed().as_secs_f64() * 1000.0;
    log(peer, format_args!("{method} {path} {status} {milliseconds:.1} ms"));
    trim_heap();
    Ok(response)
}

async fn receive(request: Request<Incoming>) -> Result<Request<Vec<u8>>, StatusCode> {
    let settings = Settings::get();
    let (head, body) = request.into_parts();
    // Templates write the host as it is.
    if !head.headers.get_all(HOST).iter().all(|host| host.to_str().is_ok_and(is_host)) {
        return Err(StatusCode::BAD_REQUEST);
    }
    if body.is_end_stream() {
        return Ok(Request::from_parts(head, Vec::new()));
    }
    let allowance = if head.headers.contains_key(EXPECT) { 0 } else { MOST_DROPPED_BYTES };
    let declared = body.size_hint().lower();
    if declared > (settings.body_limit + allowance) as u64 {
        return Err(StatusCode::PAYLOAD_TOO_LARGE);
    }
    match timeout(settings.client_timeout, read(body, settings.body_limit)).await {
        Ok(bytes) => Ok(Request::from_parts(head, bytes?)),
        Err(_) if declared > settings.body_limit as u64 => Err(StatusCode::PAYLOAD_TOO_LARGE),
        Err(_) => Err(StatusCode::REQUEST_TIMEOUT),
    }
}

async fn read(mut body: Incoming, limit: usize) -> Result<Vec<u8>, StatusCode> {
    let (mut bytes, mut count) = (Vec::new(), 0);
    while count <= limit + MOST_DROPPED_BYTES
        && let Some(frame) = poll_fn(|context| Pin::new(&mut body).poll_frame(context)).await
    {
        let data = frame.map_err(|_| StatusCode::BAD_REQUEST)?.into_data().unwrap_or_default();
        count += data.len();
        if count <= limit {
            bytes.extend_from_slice(&data);
        }
    }
    if count <= limit { Ok(bytes) } else { Err(StatusCode::PAYLOAD_TOO_LARGE) }
}

fn log(peer: IpAddr, event: std::fmt::Arguments<'_>) {
    let now = HttpDate::from(SystemTime::now());
    output::write_error_line(format_args!("[{now}] {peer} {event}"));
}
