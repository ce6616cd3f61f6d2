import { checkFileSize } from "@/lib/intake/limits";

const NO_ANSWER = "Curbstop did not take the file. Check the connection and send it again.";

/** Gives the address of the new import. It uses XMLHttpRequest, since fetch cannot report an upload's progress. */
export function sendFile(url: string, file: File, onProgress: (bytes: number) => void): Promise<string> {
  return new Promise((resolve, reject) => {
    checkFileSize(file.size);
    const request = new XMLHttpRequest();
    request.open("POST", `${url}?name=${encodeURIComponent(file.name)}`);
    request.responseType = "json";
    request.upload.onprogress = ({ loaded }) => onProgress(loaded);
    request.onloadend = () => {
      const { href, error = NO_ANSWER } = (request.response ?? {}) as { href?: string; error?: string };
      if (href) resolve(href);
      else reject(new Error(error));
    };
    request.send(file);
  });
}
