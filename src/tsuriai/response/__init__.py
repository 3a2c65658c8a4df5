"""Time histories (時刻歴応答解析): check the input, call the kernels, name the results."""
