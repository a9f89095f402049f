// Fetches frames from frames.py, which answers each question in its turn. The socket is opened again whenever needed.

import { mountedAt } from "../shell/chart.js";

async function unpacked(bytes) {
  const { readable, writable } = new DecompressionStream("gzip");
  const [writer, reader, decoder] = [writable.getWriter(), readable.getReader(), new TextDecoder()];
  writer.write(bytes).then(() => writer.close()).catch(() => {}); // the reader meets the same fault
  let text = "";
  for (let part = await reader.read(); !part.done; part = await reader.read()) {
    text += decoder.decode(part.value, { stream: true });
  }
  return JSON.parse(text);
}

export class Courier {
  open() {
    if (this.line) return this.line;
    const socket = new WebSocket(`${mountedAt().replace(/^http/, "ws")}frames`);
    const waiting = [];
    socket.binaryType = "arraybuffer";
    socket.onmessage = ({ data }) => waiting.shift()(data.byteLength ? unpacked(data) : undefined);
    socket.onclose = () => {
      this.line = undefined;
      for (const answer of waiting) answer();
    };
    return (this.line = { socket, waiting, opened: new Promise((go) => (socket.onopen = go)) });
  }

  // The picture, or nothing if there is none or the server cannot be reached.
  ask(question) {
    const { socket, waiting, opened } = this.open();
    opened.then(() => socket.send(JSON.stringify(question)));
    return new Promise((answer) => waiting.push(answer)).catch(() => undefined);
  }

  close() {
    this.line?.socket.close();
  }
}
