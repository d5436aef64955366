//! Working through sentences, on one thread or several, with the answers in input order.

use std::sync::mpsc::{self, Receiver, Sender, SyncSender};
use std::sync::{Arc, Mutex};
use std::thread;

use crate::failure::Failure;
use crate::sentences::{Sentence, Sentences};

/// Enough sentences to outweigh a hand-over between threads, and few enough to share work evenly.
const CHUNK_SENTENCES: usize = 8;
/// How far reading may run ahead of writing. This is what keeps memory flat.
const CHUNKS_AHEAD_PER_JOB: usize = 16;

/// Answers every sentence with a worker from `new_worker`, and gives the answers to `deliver`.
pub fn run<W, A>(
    sentences: Sentences,
    jobs: usize,
    new_worker: impl Fn() -> W,
    mut deliver: impl FnMut(A) -> Result<(), Failure>,
) -> Result<(), Failure>
where
    W: FnMut(Sentence) -> A + Send + 'static,
    A: Send + 'static,
{
    if jobs <= 1 {
        let mut worker = new_worker();
        return sentences.into_iter().try_for_each(|sentence| deliver(worker(sentence?)));
    }
    let (task_sender, tasks) = mpsc::channel();
    let (ticket_sender, tickets) = mpsc::sync_channel(jobs * CHUNKS_AHEAD_PER_JOB);
    let tasks = Arc::new(Mutex::new(tasks));
    // The threads are not scoped: once output fails, nothing should wait for more input.
    for _ in 0..jobs {
        let (tasks, worker) = (tasks.clone(), new_worker());
        thread::Builder::new().spawn(move || work(&tasks, worker)).map_err(Failure::Thread)?;
    }
    let reader = thread::Builder::new()
        .spawn(move || distribute(sentences, &task_sender, &ticket_sender))
        .map_err(Failure::Thread)?;
    for ticket in tickets {
        let answers = ticket.recv().expect("a worker answers every task that it takes");
        answers.into_iter().try_for_each(&mut deliver)?;
    }
    reader.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
}

struct Task<A> {
    sentences: Vec<Sentence>,
    answers: Sender<Vec<A>>,
}

/// Where one task's answers will arrive. Tickets queue in input order.
type Ticket<A> = Receiver<Vec<A>>;

fn distribute<A>(
    mut sentences: Sentences,
    tasks: &Sender<Task<A>>,
    tickets: &SyncSender<Ticket<A>>,
) -> Result<(), Failure> {
    loop {
        let mut chunk = Vec::with_capacity(CHUNK_SENTENCES);
        // The sentences read before an error are still answered.
        let more = fill(&mut chunk, &mut sentences);
        let (answers, ticket) = mpsc::channel();
        let accepted =
            tasks.send(Task { sentences: chunk, answers }).is_ok() && tickets.send(ticket).is_ok();
        if !more? || !accepted {
            return Ok(());
        }
    }
}

/// Reads until the chunk is full or someone awaits it. False at the end of the input.
fn fill(chunk: &mut Vec<Sentence>, sentences: &mut Sentences) -> Result<bool, Failure> {
    while chunk.len() < CHUNK_SENTENCES && !chunk.last().is_some_and(|last| last.awaited) {
        let Some(sentence) = sentences.next() else { return Ok(false) };
        chunk.push(sentence?);
    }
    Ok(true)
}

fn work<A>(tasks: &Mutex<Receiver<Task<A>>>, mut worker: impl FnMut(Sentence) -> A) {
    let next_task = || tasks.lock().ok()?.recv().ok();
    while let Some(task) = next_task() {
        if task.answers.send(task.sentences.into_iter().map(&mut worker).collect()).is_err() {
            return;
        }
    }
}
