//! HTTP: the routes, and the limits on what a request may cost.

mod routes;

use std::net::TcpListener;
use std::sync::Arc;
use std::time::Duration;

use axum::Router;
use axum::extract::{Request, State};
use axum::http::{HeaderValue, Method, StatusCode, header};
use axum::response::{IntoResponse, Response};
use axum::routing::{get, post};
use routes::{Answer, Problem};
use tokio::sync::Semaphore;
use tokio::time::timeout;
use tower_http::cors::CorsLayer;

use crate::source::Budget;

const MOST_BODY_BYTES: usize = 2 << 20;
/// Requests that are worked on at once, and those that are taken in at all.
const MOST_RUNNING: usize = 4;
const MOST_ADMITTED: usize = 64;
/// For each of reading a body, waiting for a turn, and working.
const MOST_TIME: Duration = Duration::from_secs(10);

#[derive(Clone)]
struct Gates {
    admitted: Arc<Semaphore>,
    running: Arc<Semaphore>,
}

/// Cancels the work when its request ends, be it by a time-out or because the client has gone.
struct CancelOnDrop(Budget);

impl Drop for CancelOnDrop {
    fn drop(&mut self) {
        self.0.cancel();
    }
}

impl IntoResponse for Problem {
    fn into_response(self) -> Response {
        (self.status, json(self.body)).into_response()
    }
}

fn json(body: String) -> impl IntoResponse {
    (
        [
            (header::CONTENT_TYPE, "application/json"),
            (header::X_CONTENT_TYPE_OPTIONS, "nosniff"),
        ],
        body,
    )
}

async fn work(
    gates: Gates,
    request: Request,
    route: fn(&[u8], &Budget) -> Answer,
) -> Result<impl IntoResponse, Problem> {
    let busy = || {
        Problem::plain(
            StatusCode::TOO_MANY_REQUESTS,
            "past the limit on requests at once; try again shortly",
        )
    };
    let _admitted = gates.admitted.try_acquire_owned().map_err(|_| busy())?;
    let body = timeout(
        MOST_TIME,
        axum::body::to_bytes(request.into_body(), MOST_BODY_BYTES),
    )
    .await;
    let body = body.map_err(|_| {
        Problem::plain(
            StatusCode::REQUEST_TIMEOUT,
            "the body did not arrive within 10 seconds",
        )
    })?;
    let body = body.map_err(|_| {
        Problem::plain(
            StatusCode::PAYLOAD_TOO_LARGE,
            "past the limit on body size: 2,097,152 bytes",
        )
    })?;
    let running = timeout(MOST_TIME, gates.running.acquire_owned())
        .await
        .ok()
        .and_then(Result::ok)
        .ok_or_else(busy)?;
    let guard = CancelOnDrop(Budget::reduced());
    let budget = guard.0.clone();
    // The permit goes with the thread, so work that outlives its request still counts.
    let job = tokio::task::spawn_blocking(move || (route(&body, &budget), running).0);
    match timeout(MOST_TIME, job).await {
        Ok(Ok(answer)) => answer.map(json),
        Ok(Err(_)) => Err(Problem::plain(
            StatusCode::INTERNAL_SERVER_ERROR,
            "the request failed inside gramlab",
        )),
        Err(_) => Err(Problem::plain(
            StatusCode::UNPROCESSABLE_ENTITY,
            "past the limit on work for a request: 10 seconds",
        )),
    }
}

fn router(origins: Vec<HeaderValue>) -> Router {
    let gates = Gates {
        admitted: Arc::new(Semaphore::new(MOST_ADMITTED)),
        running: Arc::new(Semaphore::new(MOST_RUNNING)),
    };
    let grammars = routes::grammars();
    let router = Router::new()
        .route(
            "/api/expression",
            post(|State(gates), request| work(gates, request, routes::expression)),
        )
        .route(
            "/api/parse",
            post(|State(gates), request| work(gates, request, routes::parse)),
        )
        .route("/api/grammars", get(|| async { json(grammars) }))
        .fallback(|| async {
            Problem::plain(
                StatusCode::NOT_FOUND,
                "the routes are POST /api/expression, POST /api/parse and GET /api/grammars",
            )
        })
        .method_not_allowed_fallback(|| async {
            Problem::plain(
                StatusCode::METHOD_NOT_ALLOWED,
                "this route takes another method",
            )
        })
        .with_state(gates);
    if origins.is_empty() {
        return router;
    }
    router.layer(
        CorsLayer::new()
            .allow_origin(origins)
            .allow_methods([Method::GET, Method::POST])
            .allow_headers([header::CONTENT_TYPE]),
    )
}

/// Ready to be told to stop from the moment that this returns.
fn stop_signal() -> std::io::Result<impl Future<Output = ()>> {
    #[cfg(unix)]
    {
        use tokio::signal::unix::{SignalKind, signal};
        let (mut interrupt, mut terminate) = (
            signal(SignalKind::interrupt())?,
            signal(SignalKind::terminate())?,
        );
        Ok(async move {
            tokio::select! { _ = interrupt.recv() => {}, _ = terminate.recv() => {} }
        })
    }
    #[cfg(not(unix))]
    Ok(async { drop(tokio::signal::ctrl_c().await) })
}

/// Serves until Ctrl+C, and then gives the requests under way a moment to finish. `origins` may use it from a browser.
pub fn serve(
    listener: TcpListener,
    origins: Vec<HeaderValue>,
    ready: impl FnOnce(),
) -> std::io::Result<()> {
    const GRACE: Duration = Duration::from_secs(2);
    listener.set_nonblocking(true)?;
    let runtime = tokio::runtime::Builder::new_multi_thread()
        .enable_all()
        .thread_stack_size(8 << 20)
        .build()?;
    let served = runtime.block_on(async {
        let (signal, (stop, stopped)) = (stop_signal()?, tokio::sync::oneshot::channel::<()>());
        let server = axum::serve(
            tokio::net::TcpListener::from_std(listener)?,
            router(origins),
        );
        let server = tokio::spawn(
            server
                .with_graceful_shutdown(async { drop(stopped.await) })
                .into_future(),
        );
        ready();
        signal.await;
        drop(stop);
        timeout(GRACE, server)
            .await
            .ok()
            .and_then(Result::ok)
            .unwrap_or(Ok(()))
    });
    runtime.shutdown_timeout(GRACE);
    served
}
