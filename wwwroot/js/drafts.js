// Half-filled forms, kept per tab. Load this before reconnect.js, which reloads the page.
window.portalDrafts = (() => {
  const attempt = action => {
    try {
      return action();
    } catch {
      return null; // Storage is full or switched off; the form works without it.
    }
  };

  let isReloading = false;
  document.getElementById("components-reconnect-modal").addEventListener("components-reconnect-state-changed", event => {
    isReloading = event.detail.state === "rejected";

    // What is typed with no connection never reaches the portal, so the page takes no input meanwhile.
    document.querySelector("main")?.toggleAttribute("inert", event.detail.state !== "hide");
  });

  // The draft survives that reload, so there is nothing to warn of.
  addEventListener("beforeunload", event => isReloading && event.stopImmediatePropagation(), { capture: true });

  return {
    read: key => attempt(() => sessionStorage.getItem(`draft:${key}`)),
    keep: (key, text) => attempt(() => text === null ? sessionStorage.removeItem(`draft:${key}`) : sessionStorage.setItem(`draft:${key}`, text)),
  };
})();
