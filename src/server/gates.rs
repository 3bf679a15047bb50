//! The limits on what a request may cost.
//!
//! A request passes two gates. It is admitted at once or turned away; then its body is read, and it
//! waits for one of the few turns to be worked on.

use std::sync::Arc;
use std::time::Duration;

use axum::body::{Body, Bytes, to_bytes};
use axum::http::StatusCode;
use tokio::sync::{OwnedSemaphorePermit, Semaphore};
use tokio::task::spawn_blocking;
use tokio::time::timeout;

use super::problem::Problem;
use super::routes::Route;
use crate::source::Budget;
use crate::source::words::grouped;

/// Room for a large real grammar with its imports.
const MOST_BODY_BYTES: usize = 2 << 20;
/// The requests that are worked on at once. This bounds the memory that work takes.
const MOST_RUNNING: usize = 4;
/// The requests that are taken in at once. This bounds the memory that bodies take.
const MOST_ADMITTED: usize = 64;
/// For each of reading a body, waiting for a turn, and working.
const MOST_SECONDS: u64 = 10;
const MOST_TIME: Duration = Duration::from_secs(MOST_SECONDS);

#[derive(Clone)]
pub struct Gates {
    admitted: Arc<Semaphore>,
    running: Arc<Semaphore>,
}

impl Gates {
    pub fn new() -> Self {
        Self {
            admitted: Arc::new(Semaphore::new(MOST_ADMITTED)),
            running: Arc::new(Semaphore::new(MOST_RUNNING)),
        }
    }

    /// Lets `route` answer a request, within all limits.
    pub async fn pass(self, body: Body, route: Route) -> Result<String, Problem> {
        let _admission = self.admitted.try_acquire_owned().map_err(|_| busy())?;
        let body = receive(body).await?;
        match timeout(MOST_TIME, self.running.acquire_owned()).await {
            Ok(Ok(turn)) => work(route, body, turn).await,
            Ok(Err(_)) | Err(_) => Err(busy()),
        }
    }
}

fn busy() -> Problem {
    let message = "past the limit on requests at once; try again shortly";
    Problem::plain(StatusCode::TOO_MANY_REQUESTS, message)
}

async fn receive(body: Body) -> Result<Bytes, Problem> {
    match timeout(MOST_TIME, to_bytes(body, MOST_BODY_BYTES)).await {
        Ok(Ok(bytes)) => Ok(bytes),
        Ok(Err(_too_large)) => {
            let most = grouped(MOST_BODY_BYTES as u64);
            let message = format!("past the limit on body size: {most} bytes");
            Err(Problem::plain(StatusCode::PAYLOAD_TOO_LARGE, &message))
        }
        Err(_too_slow) => {
            let message = format!("the body did not arrive within {MOST_SECONDS} seconds");
            Err(Problem::plain(StatusCode::REQUEST_TIMEOUT, &message))
        }
    }
}

async fn work(route: Route, body: Bytes, turn: OwnedSemaphorePermit) -> Result<String, Problem> {
    let budget = Budget::reduced();
    let _cancellation = CancelOnDrop(budget.clone());
    let job = spawn_blocking(move || {
        // The turn goes with the thread, so work that outlives its request still counts.
        let _turn = turn;
        route(&body, &budget)
    });
    match timeout(MOST_TIME, job).await {
        Ok(Ok(answer)) => answer,
        Ok(Err(_panic)) => {
            let message = "the request failed inside gramlab";
            Err(Problem::plain(StatusCode::INTERNAL_SERVER_ERROR, message))
        }
        Err(_too_slow) => {
            let message = format!("past the limit on work for a request: {MOST_SECONDS} seconds");
            Err(Problem::plain(StatusCode::UNPROCESSABLE_ENTITY, &message))
        }
    }
}

/// Cancels the work when its request ends, be it by a time-out or because the client has gone.
struct CancelOnDrop(Budget);

impl Drop for CancelOnDrop {
    fn drop(&mut self) {
        self.0.cancel();
    }
}
