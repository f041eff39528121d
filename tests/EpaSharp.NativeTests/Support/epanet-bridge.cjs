// Serves calls to EPANET 2.3.5 as WebAssembly, one line of JSON each way. The argument is the folder that holds node_modules.
// A request is [symbol, ...arguments], where a string is a block of memory in base64.
// The answer is [code, ...blocks as the call left them], or a string that says how EPANET crashed.
const fs = require("node:fs");
const path = require("node:path");
const { createRequire } = require("node:module");

const packages = path.resolve(process.argv[2]);
const { EpanetEngine } = createRequire(path.join(packages, "index.js"))("epanet-js/engines/v2.3.5");
const wasmBinary = fs.readFileSync(path.join(packages, "node_modules/epanet-js/dist/engines/v2.3.5/EpanetEngine.wasm"));

// The numbers of the C library that EPANET was linked with.
const OPEN_FLAGS = { O_WRONLY: 1, O_RDWR: 2, O_CREAT: 64, O_TRUNC: 512, O_APPEND: 1024 };
const NO_SUCH_FILE = 44;

// A full path opens the real file. A relative one, such as a scratch file's, stays in memory.
function shareFiles(FS) {
  const scratch = "/epanet-scratch/";
  FS.mkdir(scratch);
  FS.chdir(scratch);
  FS.writeFile("stand-in", "");
  const openInMemory = FS.open;
  FS.open = (name, flags, mode) => {
    if (!name.startsWith("/") || name.startsWith(scratch)) return openInMemory(name, flags, mode);
    const file = openReal(FS, name, flags);
    const stream = openInMemory("stand-in", flags & ~OPEN_FLAGS.O_TRUNC, mode);
    let users = 1;
    stream.stream_ops = {
      read: (_, memory, start, length, position) => fs.readSync(file, memory, start, length, position),
      write: (_, memory, start, length, position) => fs.writeSync(file, memory, start, length, position),
      llseek: (_, offset, whence) => offset + [0, stream.position, fs.fstatSync(file).size][whence],
      dup: () => users++,
      close() {
        users--;
        if (users === 0) fs.closeSync(file);
      },
    };
    return stream;
  };
}

function openReal(FS, name, flags) {
  const wanted = Object.keys(OPEN_FLAGS).filter((flag) => flags & OPEN_FLAGS[flag]);
  try {
    return fs.openSync(name, wanted.reduce((all, flag) => all | fs.constants[flag], 0));
  } catch {
    throw new FS.ErrnoError(NO_SUCH_FILE);
  }
}

function call(engine, [symbol, ...values]) {
  const blocks = [];
  const passed = values.map((value) => {
    if (typeof value !== "string") return value;
    const bytes = Buffer.from(value, "base64");
    const start = engine._malloc(bytes.length + 1);
    engine.HEAPU8.set(bytes, start);
    blocks.push({ start, length: bytes.length });
    return start;
  });
  const answer = [engine["_" + symbol](...passed)];
  for (const { start, length } of blocks) {
    answer.push(Buffer.from(engine.HEAPU8.buffer, start, length).toString("base64"));
    engine._free(start);
  }
  return answer;
}

function* requests() {
  const chunk = Buffer.alloc(1 << 16);
  let line = "";
  for (let length = fs.readSync(0, chunk); length > 0; length = fs.readSync(0, chunk)) {
    line += chunk.toString("latin1", 0, length);
    if (!line.endsWith("\n")) continue;
    yield JSON.parse(line);
    line = "";
  }
}

// With no report file EPANET writes to the standard output, which carries the answers.
EpanetEngine({ wasmBinary, print() {} }).then((engine) => {
  shareFiles(engine.FS);
  for (const request of requests()) {
    let answer;
    try {
      answer = call(engine, request);
    } catch (error) {
      answer = String(error.stack ?? error);
    }
    fs.writeFileSync(1, JSON.stringify(answer) + "\n");
  }
});
