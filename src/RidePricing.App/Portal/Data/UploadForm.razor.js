// Files go straight to the API: the page's own connection is many times slower.
export function start(route, input, fields) {
  const form = new FormData();
  for (const [name, text] of Object.entries(fields)) {
    form.append(name, text);
  }
  for (const file of input.files) {
    // A folder may hold other things than trips, which the server then passes over.
    form.append(file.webkitRelativePath ? "folder" : "files", file);
  }

  const state = { sentBytes: 0, made: null, error: null };
  const request = new XMLHttpRequest();
  request.open("POST", route);
  request.responseType = "json";
  request.upload.onprogress = event => (state.sentBytes = event.loaded);
  request.onloadend = () => {
    if (request.status === 201) {
      state.made = { id: request.response.id, name: request.response.name };
    } else {
      state.error = request.response?.detail ?? "The upload broke off, and nothing of it was kept. Choose the files again.";
    }
  };
  request.send(form);
  return { state: () => state, abort: () => request.abort() };
}
