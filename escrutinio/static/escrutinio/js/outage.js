// htmx shows nothing of an error, so a button would seem dead while the site is unavailable.
{
  const notice = Object.assign(document.createElement("p"), {
    className: "notice error",
    role: "alert",
    textContent: document.currentScript.dataset.message,
  });

  document.addEventListener("htmx:afterRequest", ({ detail }) => {
    if (detail.xhr.status !== 503) return notice.remove();
    document.getElementById("content").prepend(notice);
    notice.scrollIntoView({ block: "nearest" });
  });
}
