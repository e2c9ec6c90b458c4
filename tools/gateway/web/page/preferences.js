// SPDX-License-Identifier: GPL-2.0
// The role and the language in which descriptions are shown. The browser remembers them.

export const ROLES = ["operator", "maintenance", "specialist"];

export const preferences = {
	get role() {
		const role = localStorage.getItem("role");

		return ROLES.includes(role) ? role : "maintenance";
	},
	set role(role) {
		localStorage.setItem("role", role);
	},
	get language() {
		return localStorage.getItem("language") || navigator.language.slice(0, 2);
	},
	set language(language) {
		localStorage.setItem("language", language);
	},
};
