//! A progress bar in the editor.

use std::sync::atomic::{AtomicU32, Ordering};
use std::time::Duration;

use tokio::time::timeout;
use tower_lsp::Client;
use tower_lsp::lsp_types::{
    ProgressParams, ProgressParamsValue, ProgressToken, WorkDoneProgress, WorkDoneProgressBegin,
    WorkDoneProgressCreateParams, WorkDoneProgressEnd, WorkDoneProgressReport, notification,
    request,
};

/// An editor that takes longer to make the bar goes without one.
const CREATION_WAIT: Duration = Duration::from_secs(2);

pub struct ProgressBar {
    client: Client,
    token: ProgressToken,
    total: usize,
    percentage: u32,
}

impl ProgressBar {
    /// `None` if the editor refuses.
    pub async fn begin(client: &Client, title: &str, total: usize) -> Option<Self> {
        static COUNT: AtomicU32 = AtomicU32::new(0);
        let token =
            ProgressToken::String(format!("trigls/{}", COUNT.fetch_add(1, Ordering::Relaxed)));
        let (asker, params) =
            (client.clone(), WorkDoneProgressCreateParams { token: token.clone() });
        // tower-lsp panics if a request is dropped before its answer comes, so it gets a task.
        let creation = tokio::spawn(async move {
            asker.send_request::<request::WorkDoneProgressCreate>(params).await
        });
        timeout(CREATION_WAIT, creation).await.ok()?.ok()?.ok()?;
        let progress = Self { client: client.clone(), token, total, percentage: 0 };
        let begin = WorkDoneProgressBegin {
            title: title.to_owned(),
            percentage: Some(0),
            ..Default::default()
        };
        progress.send(WorkDoneProgress::Begin(begin)).await;
        Some(progress)
    }

    pub async fn report(&mut self, done: usize) {
        let percentage = (100 * done / self.total.max(1)) as u32;
        if std::mem::replace(&mut self.percentage, percentage) != percentage {
            let (message, percentage) = (Some(format!("{done}/{}", self.total)), Some(percentage));
            let report = WorkDoneProgressReport { message, percentage, cancellable: None };
            self.send(WorkDoneProgress::Report(report)).await;
        }
    }

    pub async fn end(self) {
        self.send(WorkDoneProgress::End(WorkDoneProgressEnd::default())).await;
    }

    async fn send(&self, value: WorkDoneProgress) {
        let (token, value) = (self.token.clone(), ProgressParamsValue::WorkDone(value));
        self.client
            .send_notification::<notification::Progress>(ProgressParams { token, value })
            .await;
    }
}
