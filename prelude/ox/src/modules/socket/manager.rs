//! `SockMan`, which waits for several sockets and calls back for each that is ready.

use std::cell::RefCell;
use std::time::Duration;

use rustix::event::{PollFd, PollFlags, Timespec, poll};

use super::endpoint::{Socket, descriptor};
use super::{checked, waiting};
use crate::classes::enumeration::Numbering;
use crate::internal::*;

const READABLE: u32 = 1;
const WRITABLE: u32 = 2;
const FAILED: u32 = 4;

/// Reported whether or not the script asks, as is a peer that has stopped sending.
#[cfg(target_os = "linux")]
const FAILURES: PollFlags = PollFlags::ERR.union(PollFlags::HUP).union(PollFlags::RDHUP);
#[cfg(not(target_os = "linux"))]
const FAILURES: PollFlags = PollFlags::ERR.union(PollFlags::HUP);

const EVENTS: [(u32, PollFlags); 3] =
    [(READABLE, PollFlags::IN), (WRITABLE, PollFlags::OUT), (FAILED, FAILURES)];

pub(super) static MANAGER: Builtin = Builtin::new(|| {
    Definition::class("SockMan")
        .enumeration(
            "Event",
            Numbering::Bits,
            &[("EVENT_IN", READABLE), ("EVENT_OUT", WRITABLE), ("EVENT_ERR", FAILED)],
        )
        .method("$init", |call| {
            let callback = call.value(0).as_function().ok_or_else(|| not_a("a function"))?.clone();
            call.attach(Manager { callback, watched: RefCell::default() })
        })
        .method("add", |call| {
            let (manager, events) = (call.state::<Manager>()?, to_u32(call.number(1)?)?);
            descriptor(call.value(0))?;
            manager.watched.borrow_mut().insert(call.value(0), events);
            Ok(())
        })
        .method("remove", |call| {
            state::<Socket>(call.value(0))?;
            call.state::<Manager>()?.watched.borrow_mut().remove(call.value(0));
            Ok(())
        })
        .method("process", |call| call.state::<Manager>()?.process(call.number_or(0, -1.0)?))
});

struct Manager {
    callback: Function,
    /// The events that each socket is watched for.
    watched: RefCell<Table<u32>>,
}

trace!(Manager: callback, watched);

impl State for Manager {
    const NOUN: &str = "a socket manager";
}

impl Manager {
    /// Waits, without limit if the time is negative, and says how many sockets were ready.
    fn process(&self, milliseconds: f64) -> Result<f64> {
        let limit = u64::try_from(to_i32(milliseconds)?).ok().map(Duration::from_millis);
        let limit = limit.and_then(|limit| Timespec::try_from(limit).ok());
        let watched: Vec<(Value, u32)> = self
            .watched
            .borrow()
            .iter()
            .map(|(socket, &events)| (socket.clone(), events))
            .collect();
        let (mut sockets, mut requests) = (Vec::new(), Vec::new());
        for (socket, events) in watched {
            if let Ok(descriptor) = descriptor(&socket) {
                let wanted = EVENTS.iter().filter(|(event, _)| (events | FAILED) & event != 0);
                requests.push((descriptor, wanted.map(|&(_, flags)| flags).collect::<PollFlags>()));
                sockets.push(socket);
            } else {
                self.watched.borrow_mut().remove(&socket);
            }
        }
        let outcome = waiting(move || {
            let mut polled: Vec<PollFd> =
                requests.iter().map(|(socket, flags)| PollFd::new(socket, *flags)).collect();
            poll(&mut polled, limit.as_ref())
                .map(|_| polled.iter().map(PollFd::revents).collect::<Vec<_>>())
        })?;
        let mut count = 0.0;
        for (socket, happened) in sockets.into_iter().zip(checked("poll", outcome)?) {
            let events: u32 = EVENTS
                .iter()
                .filter(|(_, flags)| happened.intersects(*flags))
                .map(|(event, _)| event)
                .sum();
            // An earlier callback may have removed it.
            if events != 0 && self.watched.borrow().get(&socket).is_some() {
                count += 1.0;
                self.callback.invoke(&Value::Null, &[socket, f64::from(events).into()])?;
            }
        }
        Ok(count)
    }
}
