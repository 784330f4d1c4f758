# SPDX-License-Identifier: GPL-2.0
"""Usage: mk-schema.py KERNEL.json BINDING.yaml DT-MK-SCHEMA-ARGUMENTS...

dt-mk-schema for a kernel's bindings plus one, without the minutes that it takes
to parse the kernel's again: those come from KERNEL.json, its earlier output.
What spans all bindings, such as the types of properties, is worked out afresh.
"""

import json
import sys

import dtschema.mk_schema
import dtschema.validator

kernel, binding = sys.argv[1:3]
del sys.argv[1:3]


def process_schemas(_paths):
    with open(kernel, encoding="utf-8") as file:
        schemas = {key: value for key, value in json.load(file).items() if "://" in key}
    return schemas | parse([binding], core_schema=False)


parse = dtschema.validator.process_schemas
dtschema.validator.process_schemas = process_schemas
sys.exit(dtschema.mk_schema.main())
