// SPDX-License-Identifier: GPL-2.0
/* Reads small files whole: settings, secrets and certificates. */
#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

#include "gateway.h"

#define PEM_MAX (1 << 20)

char *gw_read_file(const char *path, size_t max, size_t *len)
{
	FILE *file = fopen(path, "re");
	char *text;
	int error;

	if (!file) {
		error = errno;
		goto fail;
	}
	text = must(malloc(max + 1));
	*len = fread(text, 1, max + 1, file);
	error = ferror(file) ? errno : EFBIG;
	if (!ferror(file) && *len <= max) {
		fclose(file);
		text[*len] = '\0';
		return must(realloc(text, *len + 1));
	}
	fclose(file);
	free(text);
fail:
	gw_fail(GW_INTERNAL, "cannot read %s: %s", path, strerror(error));
	errno = error;
	return NULL;
}

char *gw_read_secret(const char *path, size_t max)
{
	static const char mark[] = "\xef\xbb\xbf";
	struct stat info;
	size_t len;
	char *text = gw_read_file(path, max, &len);

	if (!text)
		return NULL;
	if (!stat(path, &info) && info.st_mode & 0006) {
		gw_fail(GW_BAD_VALUE, "%s is open to every user: chmod o-rw it", path);
	} else if (strlen(text) != len) {
		gw_fail(GW_BAD_VALUE, "%s is not text in UTF-8", path);
	} else {
		if (!strncmp(text, mark, strlen(mark)))
			memmove(text, text + strlen(mark), len - strlen(mark) + 1);
		return text;
	}
	free(text);
	return NULL;
}

char *gw_read_pem(const char *path, bool secret)
{
	size_t len;
	char *text = secret ? gw_read_secret(path, PEM_MAX) : gw_read_file(path, PEM_MAX, &len);

	if (!text || strstr(text, "-----BEGIN "))
		return text;
	gw_fail(GW_BAD_VALUE, "%s is not in PEM format", path);
	free(text);
	return NULL;
}
