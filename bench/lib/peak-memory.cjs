// Preloaded into a process of the command line, to report its peak memory as it ends.
const { existsSync, readFileSync, writeSync } = require('node:fs');

if (require('node:worker_threads').isMainThread) {
  process.on('exit', () => {
    // On Linux `maxRSS` starts from the parent's, so the kernel is asked instead.
    const status = existsSync('/proc/self/status') ? readFileSync('/proc/self/status', 'utf8') : '';
    writeSync(2, `\npeak ${1024 * Number(status.match(/^VmHWM:\s*(\d+)/m)?.[1] ?? process.resourceUsage().maxRSS)}\n`);
  });
}
