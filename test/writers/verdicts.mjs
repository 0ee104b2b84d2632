// Prints { file: status } for the files named, in one process. A file that is refused has the message for its status.
import { basename } from 'node:path';
import { correct, readSystem } from '../../dist/index.js';

const verdicts = {};
for (const path of process.argv.slice(2)) {
  verdicts[basename(path)] = await readSystem(path)
    .then((system) => correct(system))
    .then(
      ({ status }) => status,
      (error) => `line ${error.place?.line}: ${error.message}`,
    );
}
console.log(JSON.stringify(verdicts));
