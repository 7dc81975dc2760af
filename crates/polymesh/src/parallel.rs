//! Work on many items, whose result does not depend on the number of threads.

use std::ops::Range;

use rayon::prelude::*;

/// The items of one task.
const CHUNK: usize = 1024;
/// Fewer items than this are not worth waking a thread for.
const WORTH_THREADS: usize = 4 * CHUNK;

pub(crate) fn map<T: Sync, U: Send>(items: &[T], work: impl Fn(&T) -> U + Sync) -> Vec<U> {
    tabulate(items.len(), |index| work(&items[index]))
}

/// The value for each number below `count`.
pub(crate) fn tabulate<U: Send>(count: usize, work: impl Fn(usize) -> U + Sync) -> Vec<U> {
    let mut values = Vec::new();
    extend(&mut values, count, work);
    values
}

/// Appends those values.
pub(crate) fn extend<U: Send>(values: &mut Vec<U>, count: usize, work: impl Fn(usize) -> U + Sync) {
    if count < WORTH_THREADS {
        values.extend((0..count).map(work));
    } else {
        values.par_extend((0..count).into_par_iter().with_min_len(CHUNK).map(&work));
    }
}

/// The numbers below `count` that pass a test, ascending.
pub(crate) fn select(count: usize, passes: impl Fn(usize) -> bool + Sync) -> Vec<usize> {
    let among = |range: Range<usize>| range.filter(|&index| passes(index)).collect::<Vec<_>>();
    if count < WORTH_THREADS {
        return among(0..count);
    }
    let starts = (0..count).into_par_iter().step_by(CHUNK);
    starts.map(|start| among(start..count.min(start + CHUNK))).collect::<Vec<_>>().concat()
}

/// Changes the items a fixed chunk at a time. `work` is also told the index of the chunk's first.
pub(crate) fn update<T: Send, U: Send>(
    items: &mut [T],
    work: impl Fn(usize, &mut [T]) -> U + Sync,
) -> Vec<U> {
    let on_chunk = |(number, chunk): (usize, &mut [T])| work(number * CHUNK, chunk);
    if items.len() < WORTH_THREADS {
        items.chunks_mut(CHUNK).enumerate().map(on_chunk).collect()
    } else {
        items.par_chunks_mut(CHUNK).enumerate().map(on_chunk).collect()
    }
}
