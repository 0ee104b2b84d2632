/** The worker's entry point. It does one job at a time, and asks the editor's thread for each file that it needs. */
import { parentPort } from 'node:worker_threads';
import { InputError } from '../../core/errors';
import { type JobName, jobs } from './jobs';
import { Mirror } from './mirror';
import type { FileReply, FileRequest, FromWorker, JobMessage, Subject, ToWorker } from './protocol';
import { Session } from './session';
import { StopFlag } from './stop-flag';
import { warmUp } from './warm-up';

const sessions = new Map<string, Session>();
const awaitedFiles = new Map<number, (reply: FileReply) => void>();
let requests = 0;

function post(message: FromWorker): void {
  parentPort?.postMessage(message);
}

function askForFile(request: FileRequest): Promise<FileReply> {
  return new Promise((resolve) => {
    awaitedFiles.set(++requests, resolve);
    post({ type: 'read', id: requests, request });
  });
}

function sessionOf(subject: Subject, stop: StopFlag): Session {
  const session =
    sessions.get(subject.key) ??
    new Session(subject, new Mirror(askForFile), (event) => post({ type: 'event', event }));
  session.subject = subject;
  session.stop = stop;
  sessions.set(subject.key, session);
  return session;
}

async function perform({ name, subject, input, stop }: JobMessage): Promise<void> {
  try {
    post({ type: 'done', output: await jobs[name as JobName](sessionOf(subject, new StopFlag(stop)), input as never) });
  } catch (error) {
    if (error instanceof InputError) return post({ type: 'refused', message: error.message });
    // Thrown outside the promise, it ends the worker whatever the host's policy on rejections.
    setImmediate(() => {
      throw error;
    });
  }
}

parentPort?.on('message', (message: ToWorker) => {
  if (message.type === 'job') void perform(message);
  else if (message.type === 'warmUp') void warmUp(() => sessions.size > 0);
  else if (message.type === 'forget') sessions.delete(message.key);
  else {
    awaitedFiles.get(message.id)?.(message.reply);
    awaitedFiles.delete(message.id);
  }
});
