// Files go straight to the API: the page's own connection is many times slower.
export function start(input, name) {
  const form = new FormData();
  form.append("name", name);
  for (const file of input.files) {
    form.append("files", file);
  }

  const state = { sentBytes: 0, id: null, error: null };
  const request = new XMLHttpRequest();
  request.open("POST", "api/datasets");
  request.responseType = "json";
  request.upload.onprogress = event => (state.sentBytes = event.loaded);
  request.onloadend = () => {
    if (request.status === 201) {
      state.id = request.response.id;
    } else {
      state.error = request.response?.detail ?? "The upload broke off, and nothing of it was kept. Choose the files again.";
    }
  };
  request.send(form);
  return { state: () => state, abort: () => request.abort() };
}
