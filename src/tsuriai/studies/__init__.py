"""Many buildings or many runs: IDA, parameter studies, cycle factors, ductility and rules."""
