import { spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";

/** The demo stays in its own folder even if the shell names a real site's stores. */
const { SYSOP_EVENTSTORE_URL, SYSOP_MONGODB_URL, ...env } = process.env;

/** Runs `sysop serve --demo` on a free port, one process at a time. */
export function restartableServer(program, data) {
  let child;
  let address = Promise.resolve(undefined);

  async function stop() {
    if (child?.kill()) await once(child, "exit");
  }

  function start() {
    const words = [program, "serve", "--demo", "--data", data, "--host", "127.0.0.1", "--port", "0"];
    child = spawn(process.execPath, words, { env, stdio: ["ignore", "pipe", "inherit"] });
    return new Promise((resolve) => {
      createInterface(child.stdout).on("line", (line) => {
        const url = /^Sysop Desk is at (\S+)/.exec(line)?.[1];
        if (url) resolve(url);
        else console.log(line);
      });
      child.on("exit", (code) => {
        if (code) console.log("The server failed. It starts again after the next change.");
        resolve(undefined);
      });
    });
  }

  return {
    /** Waits while the server is starting. There is no address if it has not started. */
    address: () => address,
    restart() {
      address = address.then(stop).then(start);
      return address;
    },
    kill: () => child?.kill(),
  };
}
