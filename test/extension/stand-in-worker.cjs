// Speaks the worker's protocol, and misbehaves to order.
const { parentPort, resourceLimits, threadId } = require('node:worker_threads');

const done = () => parentPort.postMessage({ type: 'done', output: threadId });
const JOBS = {
  answer: done,
  // Ends when the test answers its request for a file.
  wait: () => parentPort.postMessage({ type: 'read', id: 1, request: {} }),
  refuse: () => parentPort.postMessage({ type: 'refused', message: 'bad input' }),
  spin() {
    parentPort.postMessage({ type: 'event', event: {} });
    for (;;);
  },
  search({ stop }) {
    parentPort.postMessage({ type: 'event', event: {} });
    while (Atomics.load(new Int32Array(stop), 0) === 0);
    done();
  },
  // Needs the larger of the tests' two heaps.
  grow: () => (resourceLimits.maxOldGenerationSizeMb < 2048 ? JOBS.starve() : done()),
  crash() {
    throw new Error('out of bounds');
  },
  starve() {
    throw Object.assign(new Error('heap'), { code: 'ERR_WORKER_OUT_OF_MEMORY' });
  },
};

parentPort.on('message', (message) =>
  message.type === 'job' ? JOBS[message.name](message) : message.type === 'file' && done(),
);
