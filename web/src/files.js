// Collects the files that are dropped or picked, as handles. Nothing is read here.

/** @typedef {{path: string, file: File}} Found */

/**
 * @param {FileSystemEntry} entry
 * @returns {Promise<Found[]>}
 */
async function filesBelow(entry) {
  if (entry.isFile) {
    /** @type {File} */
    const file = await new Promise((resolve, reject) =>
      /** @type {FileSystemFileEntry} */ (entry).file(resolve, (error) => reject(new Error(`${entry.name}: ${error.name}`))),
    );
    return [{ path: entry.fullPath.slice(1), file }];
  }
  const reader = /** @type {FileSystemDirectoryEntry} */ (entry).createReader();
  /** @type {Found[][]} */
  const found = [];
  for (;;) {
    // Entries come in batches, until an empty one.
    /** @type {FileSystemEntry[]} */
    const batch = await new Promise((resolve, reject) => reader.readEntries(resolve, reject));
    if (batch.length === 0) return found.flat();
    // Of the hidden files, the program needs only DataLad's, as a sign that links may be missing.
    const wanted = batch.filter((child) => !child.name.startsWith(".") || child.name === ".datalad");
    found.push(...(await Promise.all(wanted.map(filesBelow))));
  }
}

/**
 * @param {DataTransferItem} item
 * @returns {Promise<Found[]>}
 */
async function filesOf(item) {
  const entry = item.webkitGetAsEntry();
  if (entry?.isDirectory) return filesBelow(entry);
  const file = item.getAsFile();
  return file ? [{ path: file.name, file }] : [];
}

/**
 * @param {(found: Found[]) => void} add takes files to read
 * @param {(found: Found[]) => void} keep takes a study to import
 * @param {(message: string) => void} fail
 */
export function watchFiles(add, keep, fail) {
  for (const input of document.querySelectorAll("input")) {
    const take = () => {
      const files = [...(input.files ?? [])];
      input.value = ""; // so that the same file can be picked again
      const receive = input.id === "study-file" ? keep : add;
      if (files.length > 0) receive(files.map((file) => ({ path: file.webkitRelativePath || file.name, file })));
    };
    input.addEventListener("change", take);
    take();
  }
  addEventListener("dragover", (event) => {
    event.preventDefault();
    document.body.classList.add("dragging");
  });
  addEventListener("dragleave", () => document.body.classList.remove("dragging"));
  addEventListener("drop", (event) => {
    event.preventDefault();
    document.body.classList.remove("dragging");
    Promise.all([...(event.dataTransfer?.items ?? [])].map(filesOf)).then(
      (found) => add(found.flat()),
      (/** @type {Error} */ error) =>
        fail(`That could not be opened (${error.message}), so nothing was added. Try “Choose a folder”.`),
    );
  });
}
