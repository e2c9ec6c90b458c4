// SPDX-License-Identifier: GPL-2.0
// Beyond loopback: asks for the token before any other file of the page can be loaded.

const form = document.querySelector("form");
const problem = form.querySelector("[role=alert]");

async function signIn(token) {
	const headers = { Authorization: `Bearer ${token}` };

	if (!/^[!-~]+$/.test(token))
		return "The token is wrong.";
	const response = await fetch("/web/session", { method: "POST", headers });

	if (!response.ok)
		return response.status === 403 ? "The token is wrong." : response.statusText;
	if (!navigator.cookieEnabled)
		return "The page needs a cookie to load its files.";
	sessionStorage.setItem("token", token);
	location.reload();
	return "";
}

form.addEventListener("submit", async event => {
	event.preventDefault();
	problem.textContent = await signIn(form.querySelector("input").value.trim())
		.catch(() => "The gateway does not answer.");
	problem.hidden = !problem.textContent;
});
