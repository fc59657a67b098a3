"""What the subcommands share in reading their arguments."""

import click


class Command(click.Command):
    """A command whose arguments may begin with a minus sign, as in ``-4^5`` or ``-3*log(2)``."""

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        takes_value = {
            name: not parameter.is_flag
            for parameter in self.get_params(ctx)
            if isinstance(parameter, click.Option)
            for name in parameter.opts
        }
        options: list[str] = []
        operands: list[str] = []
        words = iter(args)
        for word in words:
            if word == "--":
                operands += words
            elif takes_value.get(word):
                value = next(words, None)
                if value is None:
                    raise click.UsageError(f"Option '{word}' needs a value.", ctx)
                options += [word, value]
            elif word in takes_value or (word.startswith("--") and word[2:3].isalpha()):
                options.append(word)
            else:
                operands.append(word)
        return super().parse_args(ctx, [*options, "--", *operands])


json_option = click.option("--json", "as_json", is_flag=True, help="Print the result as JSON.")
