import { availableParallelism } from 'node:os';
import type { Worker } from 'node:worker_threads';
import * as zlib from 'node:zlib';

const MAX_WORKERS = 4;
const BATCHES_PER_WORKER = 3;

/** Pieces that lie one after another in `bytes`. A piece that is not its file's last stays open for the next. */
export interface Batch {
  bytes: Uint8Array<ArrayBuffer>;
  pieces: { length: number; isFirst: boolean; isLast: boolean }[];
}

export interface DeflatedBatch {
  bytes: Uint8Array<ArrayBuffer>;
  /** A whole file that deflating would not shrink is left as it is. */
  pieces: { length: number; isDeflated: boolean }[];
}

/**
 * Workers get this function as text, so it must use nothing from outside itself.
 * Nor may it name an inner function, which a compiler may wrap in a helper of its own.
 */
function deflateBatch({ deflateRawSync, constants }: typeof zlib, batch: Batch): DeflatedBatch {
  const LEVEL = 5;
  const SMALLEST_DEFLATED = 64;
  const SAMPLE_BYTES = 8 * 1024;
  const SMALLEST_SAMPLED = 8 * SAMPLE_BYTES;
  const SAMPLE_SHRUNK = 0.99 * SAMPLE_BYTES;
  const MIN_WINDOW_BITS = 10;
  const MAX_WINDOW_BITS = 15;
  const ZLIB_LOOKAHEAD = 262;
  // Deflating adds at most one byte in 256, and a few more.
  const GROWTH = 1 / 256;
  const SPARE_BYTES = 64;

  const bytes = new Uint8Array(Math.floor(batch.bytes.length * (1 + GROWTH)) + SPARE_BYTES);
  const pieces: DeflatedBatch['pieces'] = [];
  let read = 0;
  let written = 0;
  for (const { length, isFirst, isLast } of batch.pieces) {
    const raw = batch.bytes.subarray(read, read + length);
    read += length;

    // Storing what is compressed already is eight times faster, so a large piece is sampled at its start, middle and end.
    let isDense = false;
    if (length >= SMALLEST_SAMPLED) {
      const lastStart = length - SAMPLE_BYTES;
      isDense = [0, Math.floor(lastStart / 2), lastStart].every((start) => {
        const sample = raw.subarray(start, start + SAMPLE_BYTES);
        return deflateRawSync(sample, { level: constants.Z_BEST_SPEED }).length > SAMPLE_SHRUNK;
      });
    }

    // All pieces of one file must have the same method, so only a whole file can stay as it is.
    const isWholeFile = isFirst && isLast;
    const isWorthTrying = !isDense && length >= SMALLEST_DEFLATED;
    let kept: Uint8Array = raw;
    if (!isWholeFile || isWorthTrying) {
      // Setting up zlib's default tables would cost a small file more than deflating it.
      const bitsNeeded = Math.ceil(Math.log2(length + ZLIB_LOOKAHEAD));
      const windowBits = Math.min(MAX_WINDOW_BITS, Math.max(MIN_WINDOW_BITS, bitsNeeded));
      const deflated = deflateRawSync(raw, {
        level: isDense ? constants.Z_NO_COMPRESSION : LEVEL,
        windowBits,
        memLevel: windowBits - 7, // Gives zlib's hash table as many bits as the window.
        finishFlush: isLast ? constants.Z_FINISH : constants.Z_SYNC_FLUSH,
        chunkSize: Math.floor(length * (1 + GROWTH)) + SPARE_BYTES,
      });
      if (!isWholeFile || deflated.length < length) kept = deflated;
    }

    bytes.set(kept, written);
    written += kept.length;
    pieces.push({ length: kept.length, isDeflated: kept !== raw });
  }
  return { bytes, pieces };
}

const WORKER_SOURCE = `
const { parentPort } = require('node:worker_threads');
parentPort.on('message', (batch) => {
  const result = (${deflateBatch.toString()})(require('node:zlib'), batch);
  parentPort.postMessage(result, [result.bytes.buffer]);
});`;

interface DeflatePool {
  /** How many batches are worth having under way. */
  capacity: number;
  /** `batch.bytes` cannot be used afterwards. */
  deflate(batch: Batch): Promise<DeflatedBatch>;
  close(): void;
}

export const inlinePool: DeflatePool = {
  capacity: 1,
  deflate: (batch) => Promise.resolve(deflateBatch(zlib, batch)),
  close: () => undefined,
};

interface PoolWorker {
  thread: Worker;
  /** One for each batch that it has yet to answer, the oldest first. */
  waiting: { resolve: (result: DeflatedBatch) => void; reject: (error: unknown) => void }[];
}

function startWorker(WorkerClass: typeof Worker): PoolWorker {
  const thread = new WorkerClass(WORKER_SOURCE, { eval: true, execArgv: [] });
  const waiting: PoolWorker['waiting'] = [];
  thread.on('message', (result: DeflatedBatch) => waiting.shift()?.resolve(result));
  thread.on('error', (error) => waiting.shift()?.reject(error));
  return { thread, waiting };
}

function leastBusy(workers: PoolWorker[]): PoolWorker {
  return workers.reduce((best, worker) => (worker.waiting.length < best.waiting.length ? worker : best));
}

export async function workerPool(): Promise<DeflatePool> {
  const threads = await import('node:worker_threads');
  const length = Math.min(MAX_WORKERS, availableParallelism());
  const workers = Array.from({ length }, () => startWorker(threads.Worker));
  return {
    capacity: BATCHES_PER_WORKER * workers.length,
    deflate: (batch) =>
      new Promise((resolve, reject) => {
        const { thread, waiting } = leastBusy(workers);
        waiting.push({ resolve, reject });
        thread.postMessage(batch, [batch.bytes.buffer]);
      }),
    close: () => {
      for (const { thread } of workers) void thread.terminate();
    },
  };
}
