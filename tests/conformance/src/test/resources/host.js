// What Mocha, Sinon and the suite expect of their surroundings: timers, here on a virtual clock, and modules.

/** @type {Map<number, {due: number, task: () => void}>} in the order in which they were set */
const timers = new Map();
let now = 0;
let lastTimer = 0;

Object.assign(globalThis, {
  global: globalThis,
  window: globalThis,
  location: { search: "" },
  setTimeout(task, delay = 0) {
    timers.set(++lastTimer, { due: now + delay, task });
    return lastTimer;
  },
  clearTimeout: (id) => timers.delete(id),
});

/** Runs the earliest timer, and returns false if there is none. */
globalThis.runNextTimer = () => {
  const [next] = [...timers].sort(([, a], [, b]) => a.due - b.due);
  if (next) {
    const [id, { due, task }] = next;
    timers.delete(id);
    now = due;
    try {
      task();
    } catch (error) {
      globalThis.onerror(String(error), "a timer", 0);
    }
  }
  return next !== undefined;
};

/**
 * @param {boolean} holds
 * @param {() => string} describe
 */
function check(holds, describe) {
  if (!holds) {
    throw new Error(describe());
  }
}

const assert = Object.assign((value) => check(value, () => "expected a true value"), {
  strictEqual: (actual, expected) => check(actual === expected, () => `expected ${expected}, but got ${actual}`),
  notStrictEqual: (actual, other) => check(actual !== other, () => `expected anything but ${other}`),
});

/**
 * Starts the suite, which goes on in timers.
 * @param {string[]} files the names of its test files
 * @param {(name: string) => string} read gives the source of one of its files
 * @param {(title: string, failure: string | null) => void} report
 */
globalThis.startSuite = (files, read, report) => {
  const modules = new Map(Object.entries({ assert, sinon }));
  const require = (name) => {
    if (!modules.has(name)) {
      modules.set(name, {});
      new Function("require", "exports", read(`${name}.js`))(require, modules.get(name));
    }
    return modules.get(name);
  };
  // Mocha holds its limit against real time too. On the virtual clock a long one costs nothing.
  const runner = new Mocha({ timeout: 600_000, reporter: class {} });
  runner.suite.emit("pre-require", globalThis, null, runner);
  for (const file of files) {
    require(file.replace(/\.js$/, ""));
  }
  runner
    .run()
    .on("pass", (test) => report(test.fullTitle(), null))
    .on("fail", (test, error) => report(test.fullTitle(), String(error)));
};
