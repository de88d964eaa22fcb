//! The playground's host. Its worker writes a message into a buffer, calls a function, and reads JSON from that buffer.
//!
//! ../src/protocol.ts describes the messages from the other side.

mod offsets;
mod project;
mod questions;

use std::cell::RefCell;

use serde_json::json;

use self::project::Project;

thread_local! {
    static BUFFER: RefCell<Vec<u8>> = RefCell::default();
    static PROJECT: RefCell<Project> = RefCell::default();
}

/// Gives the buffer this length, and returns its address.
#[expect(unsafe_code)]
#[unsafe(no_mangle)]
pub extern "C" fn buffer(length: usize) -> *mut u8 {
    BUFFER.with_borrow_mut(|buffer| {
        buffer.resize(length, 0);
        buffer.as_mut_ptr()
    })
}

/// Replaces the question in the buffer by its answer, and returns that one's length.
#[expect(unsafe_code)]
#[unsafe(no_mangle)]
pub extern "C" fn answer() -> usize {
    let question = serde_json::from_slice(&BUFFER.take()).map_err(|error| error.to_string());
    let answer = question.and_then(|question| PROJECT.with_borrow_mut(|project| questions::answer(project, question)));
    let reply = answer.map_or_else(|error| json!({ "error": error }), |result| json!({ "result": result }));
    BUFFER.set(reply.to_string().into_bytes());
    BUFFER.with_borrow(Vec::len)
}
