/** Reads server-sent events as Pilcrow writes them. One with no data only says where the stream stands. */
export async function* readEvents(body: ReadableStream<Uint8Array>): AsyncGenerator<{ id?: string; data?: string }> {
  const reader = body.getReader();
  const decoder = new TextDecoder();
  let unread = "";
  try {
    for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
      const events = (unread + decoder.decode(chunk.value, { stream: true })).split("\n\n");
      unread = events.pop() ?? "";
      for (const event of events) {
        const field = (name: string) => event.split("\n").find((line) => line.startsWith(`${name}: `))?.slice(name.length + 2);
        yield { id: field("id"), data: field("data") };
      }
    }
  } finally {
    await reader.cancel().catch(() => {});
  }
}
