rule derive_tables:
    output:
        directory("build/derived/{name}/order-{order}"),
    params:
        key=key("derived"),
    message:
        "Deriving {wildcards.name} to order {wildcards.order}"
    shell:
        job("derive", "{wildcards.name} {wildcards.order}")


rule prove_tables:
    input:
        rules.derive_tables.output,
    output:
        directory("build/proved/{name}/order-{order}"),
    params:
        key=key("proved"),
    message:
        "Proving {wildcards.name} to order {wildcards.order}"
    shell:
        job("prove", "{wildcards.name} {wildcards.order}")


rule render_tables:
    input:
        rules.derive_tables.output,
        rules.prove_tables.output,
    output:
        directory("build/rendered/{name}/order-{order}"),
    params:
        key=key("rendered"),
    message:
        "Rendering {wildcards.name} to order {wildcards.order}"
    shell:
        job("render", "{wildcards.name} {wildcards.order}")
