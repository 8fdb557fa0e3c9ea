import { availableParallelism } from 'node:os';
import type { Worker } from 'node:worker_threads';
import * as zlib from 'node:zlib';

const MAX_WORKERS = 4;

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

/** Workers get this function as text, so it must use nothing from outside itself. */
function deflateBatch({ deflateRawSync, constants }: typeof zlib, batch: Batch): DeflatedBatch {
  const SAMPLE = 1 << 13;
  const bytes = new Uint8Array(batch.bytes.length + (batch.bytes.length >> 8) + 64);
  let [read, written] = [0, 0];
  const pieces = batch.pieces.map(({ length, isFirst, isLast }) => {
    const raw = batch.bytes.subarray(read, (read += length));
    const isWhole = isFirst && isLast;
    // Storing what is compressed already is eight times faster, so large pieces are sampled first.
    const samples = length < 8 * SAMPLE ? [] : [0, (length - SAMPLE) >> 1, length - SAMPLE];
    const isDense =
      samples.length > 0 &&
      samples.every((at) => deflateRawSync(raw.subarray(at, at + SAMPLE), { level: 1 }).length > SAMPLE * 0.99);
    // Setting up zlib's default tables would cost a small file more than deflating it.
    const windowBits = Math.min(15, Math.max(10, Math.ceil(Math.log2(length + 262))));
    const packed =
      isWhole && (isDense || length < 64)
        ? raw
        : deflateRawSync(raw, {
            level: isDense ? 0 : 5,
            windowBits,
            memLevel: windowBits - 7,
            finishFlush: isLast ? constants.Z_FINISH : constants.Z_SYNC_FLUSH,
            chunkSize: length + (length >> 8) + 64,
          });
    const isDeflated = !isWhole || packed.length < length;
    const kept = isDeflated ? packed : raw;
    bytes.set(kept, written);
    written += kept.length;
    return { length: kept.length, isDeflated };
  });
  return { bytes, pieces };
}

const WORKER_SOURCE = `
const { parentPort } = require('node:worker_threads');
parentPort.on('message', (batch) => {
  const result = (${deflateBatch.toString()})(require('node:zlib'), batch);
  parentPort.postMessage(result, [result.bytes.buffer]);
});`;

export interface DeflatePool {
  /** How many batches are worth having under way. */
  capacity: number;
  /** Takes `batch.bytes` over. */
  deflate(batch: Batch): Promise<DeflatedBatch>;
  close(): void;
}

export const inlinePool: DeflatePool = {
  capacity: 1,
  deflate: (batch) => Promise.resolve(deflateBatch(zlib, batch)),
  close: () => undefined,
};

export async function workerPool(): Promise<DeflatePool> {
  const threads = await import('node:worker_threads');
  const workers = Array.from({ length: Math.min(MAX_WORKERS, availableParallelism()) }, () => {
    const worker: Worker = new threads.Worker(WORKER_SOURCE, { eval: true, execArgv: [] });
    const waiting: { resolve: (result: DeflatedBatch) => void; reject: (error: unknown) => void }[] = [];
    worker.on('message', (result: DeflatedBatch) => waiting.shift()?.resolve(result));
    worker.on('error', (error) => waiting.shift()?.reject(error));
    return { worker, waiting };
  });
  return {
    capacity: 3 * workers.length,
    deflate: (batch) =>
      new Promise((resolve, reject) => {
        const { worker, waiting } = workers.reduce((a, b) => (b.waiting.length < a.waiting.length ? b : a));
        waiting.push({ resolve, reject });
        worker.postMessage(batch, [batch.bytes.buffer]);
      }),
    close: () => workers.forEach(({ worker }) => void worker.terminate()),
  };
}
