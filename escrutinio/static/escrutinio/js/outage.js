// htmx shows nothing of an error, so a button would seem dead while the site is unavailable.
{
  const notice = Object.assign(document.createElement("p"), {
    className: "notice error",
    role: "alert",
    textContent: document.currentScript.dataset.message,
  });

  document.addEventListener("htmx:afterRequest", ({ detail: { xhr } }) => {
    // A view's own 503, such as for a style that cannot be formatted, names no time to retry.
    if (xhr.status !== 503 || !xhr.getResponseHeader("Retry-After")) return notice.remove();
    document.getElementById("content").prepend(notice);
    notice.scrollIntoView({ block: "nearest" });
  });
}
