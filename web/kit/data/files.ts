import { type Client, type ContentResource, SysopError } from "../../../client/index.ts";

export interface Transfer {
  readonly signal?: AbortSignal;
  onProgress?(sentBytes: number): void;
}

/** Posts a file to one of the client's addresses. `fetch` cannot tell how far an upload has come. */
export function sendFile<T>(address: string, file: File, { signal, onProgress }: Transfer = {}): Promise<T> {
  return new Promise((resolve, reject) => {
    const request = new XMLHttpRequest();
    request.open("POST", address);
    request.responseType = "json";
    request.setRequestHeader("Content-Type", file.type || "application/octet-stream");
    request.upload.onprogress = ({ loaded }) => onProgress?.(loaded);
    request.onabort = () => reject(signal?.reason);
    request.onerror = () =>
      reject(new Error(`${file.name} could not be sent. It may be a folder, or the connection was lost.`));
    request.onload = () => {
      if (request.status < 300) resolve(request.response);
      else if (request.response?.code) reject(new SysopError(request.response));
      else reject(new Error(`The server answered ${request.status} to ${file.name}.`));
    };
    signal?.addEventListener("abort", () => request.abort());
    request.send(file);
  });
}

export function uploadFile(client: Client, file: File, transfer?: Transfer): Promise<ContentResource> {
  return sendFile(client.urlOf("/content", { name: file.name }), file, transfer);
}

/** Opens the browser's file chooser. */
export function chooseFiles({ multiple = false } = {}): Promise<File[]> {
  return new Promise((resolve) => {
    const input = Object.assign(document.createElement("input"), { type: "file", multiple });
    input.onchange = () => resolve([...(input.files ?? [])]);
    input.oncancel = () => resolve([]);
    input.click();
  });
}

/** Saves what is at an address, as following a link to it would. */
export function download(address: string): void {
  Object.assign(document.createElement("a"), { href: address, download: "" }).click();
}
