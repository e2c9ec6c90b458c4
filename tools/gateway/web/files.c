// SPDX-License-Identifier: GPL-2.0
/*
 * Serves the files of the page. A browser sends no token for scripts and styles, so beyond loopback
 * a page of its own asks for the token and trades it for a cookie. That opens these files only.
 */
#include <gnutls/crypto.h>
#include <microhttpd.h>
#include <string.h>

#include "web.h"

#define KEY_OCTETS    16
#define SHA256_OCTETS 32

/* With Trusted Types and no policy, the browser refuses to make markup of any text. */
#define POLICY(sources)                                                                    \
	"default-src 'none'; " sources "; connect-src 'self'; base-uri 'none'; "           \
	"form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'; " \
	"trusted-types 'none'"

#define HTML_TYPE "text/html; charset=utf-8"

static const char *const types[][2] = {
	{ ".css", "text/css; charset=utf-8" },
	{ ".html", HTML_TYPE },
	{ ".js", "text/javascript; charset=utf-8" },
	{ ".svg", "image/svg+xml" },
};

/* Ports share a host's cookies, so each gateway's has a name of its own. */
static char *cookie_name;
static char cookie_key[HEX_SIZE(KEY_OCTETS)];

static const char *find_text(const char *name)
{
	for (const struct web_file *file = web_files; file->name; file++)
		if (!strcmp(file->name, name))
			return (const char *)file->text;
	return NULL;
}

static int get_file(struct gw_request *request)
{
	const char *name = gw_path_argument(request, "name") ?: "index.html";
	const char *text = find_text(name);

	for (size_t i = 0; text && i < ARRAY_SIZE(types); i++) {
		if (strcmp(strrchr(name, '.') ?: "", types[i][0]) != 0)
			continue;
		gw_reply_data(request, types[i][1], text, strlen(text));
		gw_reply_header(
			request, "Content-Security-Policy",
			POLICY("script-src 'self'; style-src 'self'; img-src 'self' blob:"));
		return 0;
	}
	return gw_fail(GW_NOT_FOUND, "the page has no file %s", name);
}

/* To free. */
static char *policy_hash(const char *text)
{
	uint8_t digest[SHA256_OCTETS];
	gnutls_datum_t octets = { digest, sizeof(digest) }, encoded = {};
	char *hash;

	gnutls_hash_fast(GNUTLS_DIG_SHA256, text, strlen(text), digest);
	must(gnutls_base64_encode2(&octets, &encoded) ? NULL : encoded.data);
	hash = format_text("'sha256-%.*s'", (int)encoded.size, encoded.data);
	gnutls_free(encoded.data);
	return hash;
}

static void reply_sign_in(struct gw_request *request)
{
	const char *style = find_text("base.css"), *script = find_text("sign-in.js");
	char *page = format_text("%s<style>%s</style><script type=\"module\">%s</script>\n",
				 find_text("sign-in.html"), style, script);
	char *style_hash = policy_hash(style), *script_hash = policy_hash(script);
	char *policy = format_text(POLICY("script-src %s; style-src %s"), script_hash, style_hash);

	gw_reply_data(request, HTML_TYPE, page, strlen(page));
	gw_reply_header(request, "Content-Security-Policy", policy);
	gw_reply_header(request, "WWW-Authenticate", "Bearer");
	free(policy);
	free(script_hash);
	free(style_hash);
	free(page);
}

static unsigned int get_without_token(struct gw_request *request)
{
	const char *key = MHD_lookup_connection_value(request->connection, MHD_COOKIE_KIND,
						      cookie_name);

	if (!key || strlen(key) != strlen(cookie_key) ||
	    gnutls_memcmp(key, cookie_key, strlen(cookie_key)) != 0) {
		reply_sign_in(request);
		return MHD_HTTP_UNAUTHORIZED;
	}
	if (!get_file(request))
		return MHD_HTTP_OK;
	gw_reply(request, gw_error_json());
	return gw_error_status();
}

static int post_session(struct gw_request *request)
{
	char *cookie = format_text("%s=%s; Path=/; HttpOnly; SameSite=Strict", cookie_name,
				   cookie_key);

	gw_reply(request, js_object());
	gw_reply_header(request, "Set-Cookie", cookie);
	free(cookie);
	return 0;
}

static int start(void)
{
	uint8_t key[KEY_OCTETS];
	uint32_t suffix;

	if (gnutls_rnd(GNUTLS_RND_KEY, key, sizeof(key)) ||
	    gnutls_rnd(GNUTLS_RND_NONCE, &suffix, sizeof(suffix)))
		return gw_fail(GW_INTERNAL, "cannot get random numbers");
	format_hex(cookie_key, key, sizeof(key));
	cookie_name = format_text("iolink-page-%08x", suffix);
	return 0;
}

static void stop(void)
{
	free(cookie_name);
}

static const struct gw_route routes[] = {
	{ "GET", "/", get_file, .flags = GW_ROUTE_PAGE, .without_token = get_without_token },
	{ "GET", "/web/page/{name}", get_file, .flags = GW_ROUTE_PAGE,
	  .without_token = get_without_token },
	{ "POST", "/web/session", post_session, .flags = GW_ROUTE_NO_BODY },
	{}
};

static const struct gw_module web_module = {
	.name = "web",
	.routes = routes,
	.start = start,
	.stop = stop,
};
GW_MODULE(web_module);
