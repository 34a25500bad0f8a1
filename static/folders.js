// Turns a dropped or chosen folder into a zip that holds only the files that the server will read.
// The server picks those by their names. The others go in empty, so that it can still recognise the layout.
const folders = (() => {
  "use strict";

  // Lists a dropped folder as {path, open} for each file, where open() gives the File.
  async function filesIn(folder, prefix = "") {
    const reader = folder.createReader();
    const files = [];
    const nextBatch = () => new Promise((resolve, reject) => reader.readEntries(resolve, reject));
    for (let batch = await nextBatch(); batch.length; batch = await nextBatch()) {
      for (const entry of batch.filter(({ name }) => !name.startsWith("."))) {
        const path = prefix + entry.name;
        if (entry.isFile) files.push({ path, open: () => new Promise((resolve, reject) => entry.file(resolve, reject)) });
        else for (const file of await filesIn(entry, `${path}/`)) files.push(file);
      }
    }
    return files;
  }

  const CRC_TABLE = Uint32Array.from({ length: 256 }, (_, value) => {
    for (let bit = 0; bit < 8; bit++) value = value & 1 ? 0xedb88320 ^ (value >>> 1) : value >>> 1;
    return value;
  });
  const crc32 = (bytes) => ~bytes.reduce((crc, byte) => CRC_TABLE[(crc ^ byte) & 255] ^ (crc >>> 8), -1);
  // The zip format's fields are little-endian numbers of two or four bytes.
  const two = (value) => [value & 255, (value >>> 8) & 255];
  const four = (value) => [...two(value), ...two(value >>> 16)];

  // The parts of a zip without compression, of [path, bytes] pairs.
  function zip(members) {
    const [version, utf8Names, firstOf1980] = [20, 0x800, 0x21];
    const parts = [];
    const directory = [];
    let offset = 0;
    for (const [path, bytes] of members) {
      const name = new TextEncoder().encode(path);
      const sizes = [crc32(bytes), bytes.length, bytes.length].flatMap(four);
      const fields = [...[version, utf8Names, 0, 0, firstOf1980].flatMap(two), ...sizes, ...two(name.length), ...two(0)];
      const header = Uint8Array.from([...four(0x04034b50), ...fields, ...name]);
      directory.push(...four(0x02014b50), ...two(version), ...fields, ...Array(10).fill(0), ...four(offset), ...name);
      parts.push(header, bytes);
      offset += header.length + bytes.length;
    }
    const counts = [0, 0, members.length, members.length].flatMap(two);
    const end = [...four(0x06054b50), ...counts, ...four(directory.length), ...four(offset), ...two(0)];
    return [...parts, Uint8Array.from(directory), Uint8Array.from(end)];
  }

  // Gives the zip as a File, and the number of files that are in it whole. Throws an Error to show the user.
  async function pack(form, name, files) {
    files.sort((a, b) => a.path.localeCompare(b.path, "en", { numeric: true }));
    const body = new FormData();
    body.set("csrfmiddlewaretoken", form.elements.csrfmiddlewaretoken.value);
    body.set("paths", JSON.stringify(files.map(({ path }) => path)));
    const answer = await fetch(form.dataset.folderUrl, { method: "POST", body })
      .then((response) => response.json())
      .catch(() => ({ error: "The server is busy, or did not answer. Try again in a moment, or upload a zip of the folder." }));
    if (!answer.needed) throw new Error(answer.error);
    const needed = new Set(answer.needed);
    const limit = Number(form.dataset.maxBytes);
    const members = [];
    let size = 0;
    for (const { path, open } of files) {
      const file = needed.has(path) ? await open() : null;
      size += file?.size ?? 0;
      if (size > limit) {
        throw new Error(
          `With ${path}, its files pass the limit of ${limit / 1e6} MB of input. Choose only the files of motifs, ` +
            "or use the motifweb command on your own computer, which has no such limit.",
        );
      }
      members.push([path, new Uint8Array(file ? await file.arrayBuffer() : 0)]);
    }
    return { file: new File(zip(members), `${name}.zip`), sent: needed.size };
  }

  return { filesIn, pack };
})();
