/** Sends DevTools commands to one of a page's workers, through the page's own session. */
function senderTo(devtools, sessionId) {
  let sent = 0;
  return (method) =>
    new Promise((resolve, reject) => {
      const id = ++sent;
      devtools.on("Target.receivedMessageFromTarget", (event) => {
        const reply = JSON.parse(event.message);
        if (event.sessionId === sessionId && reply.id === id) resolve(reply.result);
      });
      devtools
        .send("Target.sendMessageToTarget", { sessionId, message: JSON.stringify({ id, method }) })
        .catch(reject);
    });
}

/** What the page and all its workers hold after a garbage collection, in MB, with the contents of typed arrays. */
export async function heapMegabytes(page) {
  const devtools = await page.context().newCDPSession(page);
  const senders = [(method) => devtools.send(method)];
  devtools.on("Target.attachedToTarget", ({ sessionId }) => senders.push(senderTo(devtools, sessionId)));
  await devtools.send("Target.setAutoAttach", {
    autoAttach: true,
    waitForDebuggerOnStart: false,
    flatten: false,
  });
  if (senders.length <= page.workers().length) throw new Error("A worker's heap could not be reached.");
  let bytes = 0;
  for (const send of senders) {
    await send("HeapProfiler.collectGarbage");
    const { usedSize, backingStorageSize = 0 } = await send("Runtime.getHeapUsage");
    bytes += usedSize + backingStorageSize;
  }
  await devtools.detach();
  return bytes / 2 ** 20;
}
