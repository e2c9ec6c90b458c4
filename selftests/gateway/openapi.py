# SPDX-License-Identifier: GPL-2.0
"""On the host: check recorded responses against the OpenAPI description of the JSON Integration."""

import re
from pathlib import Path

import jsonschema
import yaml

PATH = Path(__file__).resolve().parents[3] / "shared/json-integration/JSON_for_IO-Link.yaml"
# The description lists no status for what HTTP itself refuses, for an operation that is not
# supported, or for 400 and 404 of every operation. The body is an error object all the same.
UNLISTED = {400, 404, 405, 413, 415, 429}


class Description:
    def __init__(self):
        self.document = yaml.load(PATH.read_text(), getattr(yaml, "CSafeLoader", yaml.SafeLoader))
        self.resolver = jsonschema.RefResolver.from_schema(self.document)
        self.operations = {(method.upper(), path): operation
                           for path, methods in self.document["paths"].items()
                           for method, operation in methods.items()}
        self.statuses = {}
        for operation in self.operations.values():
            for status, response in operation["responses"].items():
                content = response.get("content", {}).get("application/json", {})
                for example in content.get("examples", {}).values() if int(status) >= 400 else ():
                    code = self.resolve(example)["value"]["code"]
                    self.statuses.setdefault(code, set()).add(int(status))

    def resolve(self, node):
        return self.resolver.resolve(node["$ref"])[1] if "$ref" in node else node

    def find(self, method, path):
        """The key of the operation, or None. Indices and names differ only in their values."""
        for key in self.operations:
            pattern = re.sub(r"\{(index|subindex)\}", "[0-9]+", key[1])
            if key[0] == method and re.fullmatch(re.sub(r"\{\w+\}", "[^/]+", pattern),
                                                 path.partition("?")[0]):
                return key
        return None

    def validate(self, schema, body):
        jsonschema.Draft4Validator(schema, resolver=self.resolver).validate(body)

    def check(self, method, path, status, content_type, body):
        """Raises if the response is not as described. Returns the key of its operation."""
        key = self.find(method, path)
        responses = self.operations[key]["responses"] if key else {}
        response = responses.get(str(status), responses.get(status))
        if status >= 400 and method != "HEAD":
            assert response or status in UNLISTED or not key, f"status {status} is not described"
            self.validate({"$ref": "#/components/schemas/errorObject"}, body)
            assert status in self.statuses[body["code"]] | (UNLISTED - {400, 404}), \
                f"code {body['code']} does not go with status {status}"
        elif key:
            assert response, f"status {status} is not described"
            if "content" not in response:
                assert content_type is None, "it has a body"
            elif content_type == "application/json":
                self.validate(response["content"][content_type]["schema"], body)
            else:
                assert content_type in response["content"], content_type
        return key
