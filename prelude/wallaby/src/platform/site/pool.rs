//! The threads that run pages. They are started as they are needed, up to a limit.

use std::collections::VecDeque;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};

use hyper::Response;
use tokio::sync::oneshot;

use super::body::Body;
use super::exchange::Visit;
use super::server::MOST_CONNECTIONS;
use super::settings::Settings;
use super::{Entry, depth, storage, visit};
use crate::{output, spawn_thread};

struct Job {
    visit: Visit,
    answer: oneshot::Sender<Response<Body>>,
}

#[derive(Default)]
struct State {
    waiting: VecDeque<Job>,
    threads: usize,
    idle_threads: usize,
}

pub(super) struct Pool {
    entry: Entry,
    state: Mutex<State>,
    has_work: Condvar,
}

impl Pool {
    pub(super) fn new(entry: Entry) -> Arc<Self> {
        Arc::new(Self { entry, state: Mutex::default(), has_work: Condvar::new() })
    }

    /// Queues a request. If the receiver is dropped before its turn, its page is never run.
    pub(super) fn submit(self: &Arc<Self>, visit: Visit) -> oneshot::Receiver<Response<Body>> {
        let (answer, answered) = oneshot::channel();
        let mut state = self.state();
        if state.waiting.len() > MOST_CONNECTIONS {
            state.waiting.retain(|job| !job.answer.is_closed());
        }
        state.waiting.push_back(Job { visit, answer });
        self.add_thread_if_needed(&mut state);
        let is_awaited = state.idle_threads > 0;
        drop(state);
        if is_awaited {
            self.has_work.notify_one();
        }
        answered
    }

    fn add_thread_if_needed(self: &Arc<Self>, state: &mut State) {
        if state.waiting.len() > state.idle_threads && state.threads < Settings::get().threads {
            let pool = Arc::clone(self);
            match spawn_thread(move || pool.work()) {
                Ok(_) => state.threads += 1,
                Err(error) => {
                    output::write_error_line(format_args!("cannot start a thread: {error}"));
                }
            }
        }
    }

    /// A thread ends after deep recursion, which gives its stack back, and after a panic.
    fn work(self: Arc<Self>) {
        loop {
            let Job { visit, answer } = self.next_job();
            if answer.is_closed() {
                continue;
            }
            let response = catch_unwind(AssertUnwindSafe(|| visit::answer(visit, &*self.entry)));
            let Ok(response) = response else {
                storage::finish();
                break;
            };
            // The visitor may have gone by now.
            let _ = answer.send(response);
            if depth::has_been_deep() {
                break;
            }
        }
        let mut state = self.state();
        state.threads -= 1;
        self.add_thread_if_needed(&mut state);
    }

    fn next_job(&self) -> Job {
        let mut state = self.state();
        loop {
            if let Some(job) = state.waiting.pop_front() {
                return job;
            }
            state.idle_threads += 1;
            state = self.has_work.wait(state).unwrap_or_else(PoisonError::into_inner);
            state.idle_threads -= 1;
        }
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
