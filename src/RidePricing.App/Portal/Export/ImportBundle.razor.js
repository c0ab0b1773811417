// The file goes straight to the API: the page's own connection is many times slower.
export async function send(input, maxBytes, tooLarge) {
  const [file] = input.files;
  // Or choosing the same file again would raise no event.
  input.value = "";
  if (!file || file.size > maxBytes) {
    return file ? { error: tooLarge } : null;
  }

  try {
    const response = await fetch("api/experiments/import", { method: "POST", headers: { "Content-Type": "application/zip" }, body: file });
    const answer = await response.json();
    // Whoever has moved on to another page meanwhile stays there.
    return !input.isConnected ? null : response.ok ? { id: answer.id } : { error: answer.detail ?? answer.title };
  } catch {
    return { error: "The upload broke off. Choose the file again." };
  }
}
