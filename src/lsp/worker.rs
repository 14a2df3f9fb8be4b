//! Slow work, kept off the thread that reads the editor's messages.

use tower_lsp::jsonrpc::{Error, Result};

use crate::budget::Cancellation;

/// Runs `work` on another thread. Dropping the future cancels the work, and a panic is an error.
pub async fn off_thread<T: Send + 'static>(
    work: impl FnOnce(&Cancellation) -> T + Send + 'static,
) -> Result<T> {
    struct CancelOnDrop(Cancellation);
    impl Drop for CancelOnDrop {
        fn drop(&mut self) {
            self.0.cancel();
        }
    }

    let cancellation = Cancellation::default();
    let _guard = CancelOnDrop(cancellation.clone());
    let job = tokio::task::spawn_blocking(move || work(&cancellation));
    job.await.map_err(|_| Error::internal_error())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[tokio::test]
    async fn a_panic_is_an_error() {
        let outcome: Result<()> = off_thread(|_| panic!("in one formula")).await;
        assert_eq!(outcome, Err(Error::internal_error()));
    }

    #[tokio::test]
    async fn work_that_nobody_awaits_is_cancelled() {
        let (report, started) = tokio::sync::oneshot::channel();
        let (_keep_working, stop) = std::sync::mpsc::channel::<()>();
        let work = off_thread(move |cancellation| {
            report.send(cancellation.clone()).unwrap();
            stop.recv()
        });
        let cancellation = tokio::select! {
            _ = work => unreachable!("the work waits for the end of the test"),
            cancellation = started => cancellation.unwrap(),
        };
        assert!(cancellation.is_cancelled());
    }
}
