//! Accepts connections until a signal comes, and then lets the open requests finish.

use std::future::poll_fn;
use std::io;
use std::net::SocketAddr;
use std::pin::pin;
use std::sync::Arc;
use std::task::Poll;
use std::time::Duration;

use hyper_util::server::graceful::GracefulShutdown;
use tokio::net::{TcpListener, TcpSocket, TcpStream};
use tokio::signal::unix::{SignalKind, signal};
use tokio::sync::{OwnedSemaphorePermit, Semaphore};
use tokio::time::{sleep, timeout};

use super::pool::Pool;
use super::{Entry, connection};
use crate::output;

/// Later visitors wait. With the files that they read, these fit the usual 1,024 descriptors.
pub(super) const MOST_CONNECTIONS: usize = 480;
const BACKLOG: u32 = 1024;
const SHUTDOWN_TIMEOUT: Duration = Duration::from_secs(30);

pub(super) fn run(address: &str, entry: Entry) -> Result<(), String> {
    let cannot_start = |error| format!("cannot start the server: {error}");
    let mut builder = tokio::runtime::Builder::new_current_thread();
    builder.enable_all().build().map_err(cannot_start)?.block_on(async {
        let listener = listen(address).map_err(|error| {
            format!("cannot listen on {address}: {error}\nhelp: name another with `--listen`")
        })?;
        serve(listener, Pool::new(entry)).await.map_err(cannot_start)
    })
}

fn listen(address: &str) -> io::Result<TcpListener> {
    let mut addresses: Vec<SocketAddr> =
        std::net::ToSocketAddrs::to_socket_addrs(address)?.collect();
    addresses.sort_by_key(SocketAddr::is_ipv6);
    let address = *addresses.first().ok_or(io::ErrorKind::AddrNotAvailable)?;
    let socket = if address.is_ipv6() { TcpSocket::new_v6()? } else { TcpSocket::new_v4()? };
    socket.set_reuseaddr(true)?;
    socket.bind(address)?;
    socket.listen(BACKLOG)
}

async fn serve(listener: TcpListener, pool: Arc<Pool>) -> io::Result<()> {
    let mut signals = [signal(SignalKind::terminate())?, signal(SignalKind::interrupt())?];
    output::write_line(format_args!("Listening on http://{}/", listener.local_addr()?));
    output::flush();

    let (room, open) = (Arc::new(Semaphore::new(MOST_CONNECTIONS)), GracefulShutdown::new());
    let mut signalled = async || {
        poll_fn(|context| {
            let has_come = signals.iter_mut().any(|one| one.poll_recv(context).is_ready());
            if has_come { Poll::Ready(()) } else { Poll::Pending }
        })
        .await;
    };
    let accepting = async {
        while let Some((stream, peer, seat)) = accept(&listener, &room).await {
            let connection = connection::serve(stream, peer.ip(), pool.clone(), open.watcher());
            tokio::spawn(async move {
                connection.await;
                drop(seat);
            });
        }
    };
    either(signalled(), accepting).await;
    drop(listener);

    output::write_error_line("Finishing the open requests.");
    either(signalled(), async { _ = timeout(SHUTDOWN_TIMEOUT, open.shutdown()).await }).await;
    Ok(())
}

async fn accept(
    listener: &TcpListener,
    room: &Arc<Semaphore>,
) -> Option<(TcpStream, SocketAddr, OwnedSemaphorePermit)> {
    let seat = room.clone().acquire_owned().await.ok()?;
    loop {
        match listener.accept().await {
            Ok((stream, peer)) => return Some((stream, peer, seat)),
            // Descriptors have run out, which passes as requests end.
            Err(error) => {
                output::write_error_line(format_args!("cannot accept a connection: {error}"));
                sleep(Duration::from_millis(100)).await;
            }
        }
    }
}

/// Ends when one of the two does.
async fn either(first: impl Future<Output = ()>, second: impl Future<Output = ()>) {
    let (mut first, mut second) = (pin!(first), pin!(second));
    poll_fn(|context| match first.as_mut().poll(context) {
        Poll::Pending => second.as_mut().poll(context),
        ready => ready,
    })
    .await;
}
