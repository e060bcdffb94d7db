let lastTime = 0;
let counter = 0;

/** A UUID of version 7 (RFC 9562). Those of one process ascend, which keeps a key's index compact. */
export function uuidV7(): string {
  const now = Date.now();
  if (now > lastTime || ++counter > 0xfff) {
    lastTime = Math.max(now, lastTime + 1);
    counter = 0;
  }
  const time = lastTime.toString(16).padStart(12, '0');
  // The tail of a version 4 UUID already has the right variant bits, and 62 random ones.
  const tail = crypto.randomUUID().slice(19);
  return `${time.slice(0, 8)}-${time.slice(8)}-7${counter.toString(16).padStart(3, '0')}-${tail}`;
}
