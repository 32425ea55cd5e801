// A double click would send a form twice, and the second answer is often "not found".
document.addEventListener("click", (event) => {
  const button = event.target.closest("button");
  if (event.detail > 1 && button?.form?.getAttribute("method") === "post") event.preventDefault();
});
