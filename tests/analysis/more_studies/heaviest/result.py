from weirlog.analysis.stored import Number, Result


class Heaviest(Result):
    grams: Number
