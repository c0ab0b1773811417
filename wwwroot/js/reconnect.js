// A restarted portal no longer knows this page, so the page loads afresh as soon as the portal answers.
(() => {
  const notice = document.getElementById("components-reconnect-modal");
  notice.addEventListener("components-reconnect-state-changed", event => {
    if (event.detail.state === "rejected") {
      location.reload();
    }
  });
  notice.querySelector("[data-reload]").addEventListener("click", event => {
    event.preventDefault();
    location.reload();
  });
})();
