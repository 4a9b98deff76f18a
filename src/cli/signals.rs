//! Turns Ctrl-C and SIGTERM into an orderly end.

use std::time::Duration;

use tokio::task::JoinSet;

use crate::engine::Interruption;
use crate::terminal::{self, eprintln};

/// Signals this close together are one stop: timeout(1), for one, signals a command and then its
/// process group.
const TOGETHER: Duration = Duration::from_secs(1);

/// The first signal stops the run, and a later one its clean-up. Dropping the result ends the watch.
pub fn watch(interruption: Interruption) -> JoinSet<()> {
    terminal::output_is_secondary();
    let mut signals = Signals::new();
    let mut task = JoinSet::new();
    task.spawn(async move {
        signals.next().await;
        eprintln!("\nInterrupted: waiting for writes under way, and cleaning up. Interrupt again to skip both.");
        interruption.stop.cancel();
        let same_stop = async {
            loop {
                signals.next().await;
            }
        };
        let _ = tokio::time::timeout(TOGETHER, same_stop).await;
        signals.next().await;
        interruption.abandon.cancel();
    });
    task
}

/// Signals are caught from the moment that this is made.
#[cfg(unix)]
pub struct Signals(Vec<tokio::signal::unix::Signal>);

#[cfg(unix)]
impl Signals {
    pub fn new() -> Self {
        use tokio::signal::unix::{SignalKind, signal};
        Self(
            [SignalKind::interrupt(), SignalKind::terminate()]
                .into_iter()
                .filter_map(|it| signal(it).ok())
                .collect(),
        )
    }

    pub async fn next(&mut self) {
        use std::task::Poll;
        let poll = |context: &mut std::task::Context<'_>| {
            if self.0.iter_mut().any(|it| it.poll_recv(context).is_ready()) {
                Poll::Ready(())
            } else {
                Poll::Pending
            }
        };
        std::future::poll_fn(poll).await;
    }
}

#[cfg(not(unix))]
pub struct Signals;

#[cfg(not(unix))]
impl Signals {
    pub fn new() -> Self {
        Self
    }

    pub async fn next(&mut self) {
        if tokio::signal::ctrl_c().await.is_err() {
            std::future::pending().await
        }
    }
}
