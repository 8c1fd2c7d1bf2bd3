// The exact values of a picture. A canvas would lose the colour of translucent pixels, so the PNG is decoded here.

// The report's files all have 8-bit RGBA and no interlacing.
async function decodePng(base64) {
  const file = Uint8Array.from(atob(base64), character => character.charCodeAt(0));
  const view = new DataView(file.buffer);
  const width = view.getUint32(16);
  const height = view.getUint32(20);
  const chunks = [];
  for (let at = 8; at < file.length; at += 12 + view.getUint32(at)) {
    const kind = String.fromCharCode(...file.subarray(at + 4, at + 8));
    if (kind === "IDAT") chunks.push(file.subarray(at + 8, at + 8 + view.getUint32(at)));
  }
  const inflated = new Blob(chunks).stream().pipeThrough(new DecompressionStream("deflate"));
  const filtered = new Uint8Array(await new Response(inflated).arrayBuffer());
  return { width, bytes: unfilter(filtered, 4 * width, height) };
}

function unfilter(filtered, rowLength, height) {
  const bytes = new Uint8Array(rowLength * height);
  for (let y = 0; y < height; y++) {
    const start = y * (rowLength + 1);
    for (let x = 0; x < rowLength; x++) {
      const at = y * rowLength + x;
      const left = x >= 4 ? bytes[at - 4] : 0;
      const above = y > 0 ? bytes[at - rowLength] : 0;
      const corner = x >= 4 && y > 0 ? bytes[at - rowLength - 4] : 0;
      bytes[at] = filtered[start + 1 + x] + predict(filtered[start], left, above, corner);
    }
  }
  return bytes;
}

function predict(filter, left, above, corner) {
  switch (filter) {
    case 0: return 0;
    case 1: return left;
    case 2: return above;
    case 3: return (left + above) >> 1;
    default: {
      const offLeft = Math.abs(above - corner);
      const offAbove = Math.abs(left - corner);
      const offCorner = Math.abs(left + above - 2 * corner);
      if (offLeft <= offAbove && offLeft <= offCorner) return left;
      return offAbove <= offCorner ? above : corner;
    }
  }
}

const decoded = new Map();

// The channels of one pixel, as text.
async function valuesAt(image, x, y) {
  if (!image || x >= image.naturalWidth || y >= image.naturalHeight) return "none";
  const floats = image.dataset.floats;
  if (!decoded.has(image)) decoded.set(image, decodePng(floats ?? image.src.split(",")[1]));
  const { width, bytes } = await decoded.get(image);
  const length = 4 * width / image.naturalWidth;
  const start = (y * image.naturalWidth + x) * length;
  const pixel = bytes.slice(start, start + length);
  return (floats ? [...new Float32Array(pixel.buffer)].map(shortest) : [...pixel]).join(" ");
}

// The fewest digits that mean the same 32-bit float.
function shortest(value) {
  for (let digits = 1; digits < 9; digits++) {
    const rounded = Number(value.toPrecision(digits));
    if (Math.fround(rounded) === value) return rounded;
  }
  return value.toPrecision(9);
}

