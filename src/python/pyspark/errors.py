"""PySpark's exceptions."""


class PySparkException(Exception):
    def __init__(self, message: str = "", condition: str | None = None) -> None:
        super().__init__(f"[{condition}] {message}" if condition else message)
        self._condition = condition

    def getCondition(self) -> str | None:
        return self._condition

    getErrorClass = getCondition

    def getMessage(self) -> str:
        return str(self)


class AnalysisException(PySparkException):
    pass


class ParseException(AnalysisException):
    pass


class IllegalArgumentException(PySparkException):
    pass


class UnsupportedOperationException(PySparkException):
    pass


class SparkRuntimeException(PySparkException):
    pass


class ArithmeticException(PySparkException):
    pass


class DateTimeException(PySparkException):
    pass


class ArrayIndexOutOfBoundsException(PySparkException):
    pass


class NumberFormatException(IllegalArgumentException):
    pass


class PythonException(PySparkException):
    """A function raised an exception on an executor. The message has its traceback."""


class PySparkValueError(PySparkException, ValueError):
    pass


class PySparkTypeError(PySparkException, TypeError):
    pass


class PySparkAttributeError(PySparkException, AttributeError):
    pass


class PySparkRuntimeError(PySparkException, RuntimeError):
    pass


class PySparkNotImplementedError(PySparkException, NotImplementedError):
    pass
