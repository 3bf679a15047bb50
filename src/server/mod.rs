//! The HTTP server: which route answers a request, and how serving starts and stops.

mod gates;
mod problem;
mod requests;
mod routes;

use std::io;
use std::net::TcpListener;
use std::time::Duration;

use axum::Router;
use axum::extract::{Request, State};
use axum::http::{HeaderValue, Method, StatusCode, header};
use axum::response::{IntoResponse, Response};
use axum::routing::{MethodRouter, get, post};
use gates::Gates;
use problem::Problem;
use routes::Route;
#[cfg(unix)]
use tokio::signal::unix::{SignalKind, signal};
use tokio::sync::oneshot;
use tokio::time::timeout;
use tower_http::cors::CorsLayer;

/// The time that requests under way are given to finish, once the server is told to stop.
const GRACE: Duration = Duration::from_secs(2);

/// As much as a main thread has, so that a grammar may nest as deeply as on the command line.
const STACK_BYTES: usize = 8 << 20;

/// Serves until Ctrl+C. Pages from `origins` may use the server from a browser. `ready` is called
/// once it takes requests.
pub fn serve(
    listener: TcpListener,
    origins: Vec<HeaderValue>,
    ready: impl FnOnce(),
) -> io::Result<()> {
    listener.set_nonblocking(true)?;
    let runtime = tokio::runtime::Builder::new_multi_thread()
        .enable_all()
        .thread_stack_size(STACK_BYTES)
        .build()?;
    let served = runtime.block_on(serve_until_stopped(listener, router(origins), ready));
    runtime.shutdown_timeout(GRACE);
    served
}

async fn serve_until_stopped(
    listener: TcpListener,
    router: Router,
    ready: impl FnOnce(),
) -> io::Result<()> {
    let stop_signal = stop_signal()?;
    let (stop, stopped) = oneshot::channel();
    let listener = tokio::net::TcpListener::from_std(listener)?;
    let server = axum::serve(listener, router).with_graceful_shutdown(async {
        let _ = stopped.await;
    });
    let server = tokio::spawn(server.into_future());
    ready();

    stop_signal.await;
    // This fails only if the server has ended already.
    let _ = stop.send(());
    match timeout(GRACE, server).await {
        Ok(Ok(served)) => served,
        Ok(Err(_)) | Err(_) => Ok(()),
    }
}

/// Waits to be told to stop. A signal is caught from the moment that this returns.
#[cfg(unix)]
fn stop_signal() -> io::Result<impl Future<Output = ()>> {
    let mut interrupt = signal(SignalKind::interrupt())?;
    let mut terminate = signal(SignalKind::terminate())?;
    Ok(async move {
        tokio::select! {
            _ = interrupt.recv() => {}
            _ = terminate.recv() => {}
        }
    })
}

#[cfg(not(unix))]
fn stop_signal() -> io::Result<impl Future<Output = ()>> {
    Ok(async {
        let _ = tokio::signal::ctrl_c().await;
    })
}

fn router(origins: Vec<HeaderValue>) -> Router {
    let grammars = routes::grammars();
    let router = Router::new()
        .route("/api/expression", gated_post(routes::expression))
        .route("/api/parse", gated_post(routes::parse))
        .route("/api/eval", gated_post(routes::eval))
        .route("/api/grammars", get(|| async { json_response(grammars) }))
        .fallback(unknown_route)
        .method_not_allowed_fallback(wrong_method)
        .with_state(Gates::new());
    if origins.is_empty() {
        return router;
    }
    let cors = CorsLayer::new()
        .allow_origin(origins)
        .allow_methods([Method::GET, Method::POST])
        .allow_headers([header::CONTENT_TYPE]);
    router.layer(cors)
}

/// Answers `POST` by `route`, within the limits on a request.
fn gated_post(route: Route) -> MethodRouter<Gates> {
    post(
        move |State(gates): State<Gates>, request: Request| async move {
            let answer = gates.pass(request.into_body(), route).await;
            answer.map(json_response)
        },
    )
}

async fn unknown_route() -> Problem {
    let message = "the routes are POST /api/expression, POST /api/parse, POST /api/eval \
        and GET /api/grammars";
    Problem::plain(StatusCode::NOT_FOUND, message)
}

async fn wrong_method() -> Problem {
    Problem::plain(
        StatusCode::METHOD_NOT_ALLOWED,
        "this route takes another method",
    )
}

fn json_response(body: String) -> Response {
    let headers = [
        (header::CONTENT_TYPE, "application/json"),
        (header::X_CONTENT_TYPE_OPTIONS, "nosniff"),
    ];
    (headers, body).into_response()
}

impl IntoResponse for Problem {
    fn into_response(self) -> Response {
        (self.status, json_response(self.body)).into_response()
    }
}
