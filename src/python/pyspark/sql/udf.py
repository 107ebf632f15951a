from collections.abc import Callable
from typing import Any, Self

from pyspark import _gateway, _pickler
from pyspark._gateway import SERVICES, Term, data
from pyspark._missing import Partial
from pyspark.errors import PySparkTypeError
from pyspark.sql.column import Column, to_column
from pyspark.sql.types import DataType, StringType, as_type


class UserDefinedFunction:
    """A Python function for columns. It is pickled when it is first used, and runs on the executors."""

    def __init__(self, func: Callable[..., Any], returnType: DataType | str | None = None) -> None:
        if not callable(func):
            raise PySparkTypeError(f"udf needs a function, but got a {type(func).__name__}.", "NOT_CALLABLE")
        self.func = func
        self.returnType = StringType() if returnType is None else as_type(returnType)
        self.deterministic = True
        self.__name__: str = getattr(func, "__name__", type(func).__name__)
        self.__doc__ = func.__doc__
        self._pickled: str | None = None

    def _definition(self, name: str) -> Term:
        self._pickled = self._pickled or _pickler.dumps((self.func, self.returnType))
        returns = self.returnType.jsonValue()
        return data({"name": name, "pickle": self._pickled, "returns": returns, "deterministic": self.deterministic})

    def __call__(self, *cols: Any, **named: Any) -> Column:
        if _gateway.exchange is None:
            problem = f"The UDF {self.__name__} takes columns. Inside another function, call {self.__name__}.func."
            raise PySparkTypeError(problem, "CONTEXT_ONLY_VALID_ON_DRIVER")
        if named:
            return self._with_keywords(len(cols), list(named))(*cols, *named.values())
        return Column(SERVICES.call("callUdf", self._definition(self.__name__), [to_column(one) for one in cols]))

    def _with_keywords(self, positional: int, names: list[str]) -> "UserDefinedFunction":
        func = self.func
        udf = UserDefinedFunction(
            lambda *values: func(*values[:positional], **dict(zip(names, values[positional:], strict=True))),
            self.returnType,
        )
        udf.__name__, udf.deterministic = self.__name__, self.deterministic
        return udf

    def asNondeterministic(self) -> Self:
        self.deterministic = False
        return self


class UDFRegistration(Partial):
    def register(
        self, name: str, f: Callable[..., Any], returnType: DataType | str | None = None
    ) -> UserDefinedFunction:
        known = isinstance(f, UserDefinedFunction)
        if known and returnType is not None:
            raise PySparkTypeError("This UDF has its return type already.", "CANNOT_SPECIFY_RETURN_TYPE_FOR_UDF")
        udf = f if isinstance(f, UserDefinedFunction) else UserDefinedFunction(f, returnType)
        SERVICES.call("registerUdf", udf._definition(name)).run()
        if not known:
            udf.__name__ = name
        return udf
