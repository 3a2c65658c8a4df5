"""Storey, pushover and cyclic tables as engineers keep them."""

import zipfile

import openpyxl
import pytest

import tsuriai as ts
from tsuriai.files.keyed import read_rows, storey_number
from tsuriai.files.paths import read_test, read_timed_path

G = 9.80665
ENGLISH = "storey,weight [kN],height [m],frame_rule,frame_yield_force [kN],frame_yield_drift [mm]"
JAPANESE = "階,重量(kN),階高(m),復元力特性,降伏耐力(kN),降伏変位(mm)"
BARE = "階,重量,階高,復元力特性,降伏耐力,降伏変位"
ROWS = "1,3000,3.5,bilinear,3014,14\n2,2000,3.5,bilinear,2511,14\n"
IN_CM = ROWS.replace("3.5", "350").replace(",14", ",1.4")
LABELLED = "第2層,2000,3.5,バイリニア,2511,14\n第1層,3000,3.5,標準型バイリニア,3014,14\n"
TITLES_OF_CM = [
    "[kN, cm]",
    "力:kN 長さ:cm",
    "kN・cm単位",
    "kN-cm系",
    "All lengths in cm, forces in kN",
    "重量:kN 階高:cm 変位:cm",
]
DAMPERS = [
    ["層", "重量", "階高", "主架構", None, None, "ダンパー", None, None],
    [None, None, None, *["復元力特性", "降伏耐力", "降伏変位"] * 2],
    [None, "kN", "m", None, "kN", "mm", None, "kN", "mm"],
    [1, 3000, 3.5, "bilinear", 3014, 14, "bilinear", 880, 3],
    [2, 2000, 3.5, "bilinear", 2511, 14, None, None, None],
    ["合計", "=SUM(B4:B5)"],
]


@pytest.fixture
def storeys(tmp_path):
    def call(table, encoding="utf-8"):
        if isinstance(table, str):
            (tmp_path / "table").write_text(table, encoding=encoding)
        else:
            table.save(tmp_path / "table")
        (tmp_path / "model.toml").write_text('storeys = "table"')
        return ts.read_model(tmp_path / "model.toml").storeys

    return call


def _book(rows, merged=()):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    for span in merged:
        book.active.merge_cells(span)
    return book


def _are_the_storeys(storeys):
    found = [(s.mass * G, s.height, s.frame.yield_force, s.frame.yield_drift) for s in storeys]
    expected = [(3000, 3.5, 3014, 0.014), (2000, 3.5, 2511, 0.014)]
    return found == [pytest.approx(storey) for storey in expected]


@pytest.mark.filterwarnings("error::tsuriai.InputWarning")
@pytest.mark.parametrize("encoding", ["utf-8", "cp932"])
@pytest.mark.parametrize(
    "table",
    [
        ENGLISH.replace("storey", "層") + "\n" + ROWS,
        ENGLISH.replace("frame_", "") + "\n" + ROWS,
        f"{JAPANESE}\n{LABELLED}合計,5000,7.0,,,\n※ 重量は地震用,,,,,\n注) 1次設計による\n",
        f"A棟 諸元表,,2024年\n階数,2\n\n{JAPANESE}\n{LABELLED}",
        f"{JAPANESE}\n{LABELLED}".replace(",", "\t").replace("(", "【").replace(")", "】"),
        f"{JAPANESE}\n{LABELLED}".replace(",", "  "),
        "層,層重量 Wi (kN),階高 H(m),履歴モデル,降伏せん断力Qy(kN),降伏変形δy(mm)\n" + ROWS,
        f"{BARE}\n,(kN),(m),-,(kN),(mm)\n{ROWS}",
        f"{BARE}\n単位,kN,m,,kN,mm\n{ROWS}",
        '階,"重量\n(kN)","階高\n(m)",復元力特性,"降伏\n耐力\n(kN)",降伏変位mm\n' + ROWS,
        f"{JAPANESE},備考\n" + ROWS.replace("\n", ',"one,\n2,two"\n'),
        f"{JAPANESE}\n1,3000,3.5,bilinear,3014,14\n2,2000,〃,同上,2511,〃\n",
        f"単位: kN・cm\n{BARE}\n{IN_CM}",
        f",,,,,(単位：kN・cm)\n{BARE}\n{IN_CM}",
        f"表1 各層の諸元 (kN, cm)\n{BARE}\n{IN_CM}",
        f"単位,kN,cm\n{BARE}\n{IN_CM}",
        f"北棟 (N)\n{BARE}\n" + ROWS.replace(",14", ",0.014").replace("1,3000", "一階,3000"),
        f"# Units: kN, cm\n{BARE}\n{IN_CM}",
        f"{BARE}\n{IN_CM}※単位はkN、cmとする\n",
        f"単位: kN・mm\n{BARE.replace('階高', '階高(m)')}\n{ROWS}",
        JAPANESE.replace("変位(mm)", "変形角") + "\n" + ROWS.replace(",14", ",1/250"),
        JAPANESE.replace("変位(mm)", "変形角") + "\n" + ROWS.replace(",14", ",0.004"),
        JAPANESE.replace("変位(mm)", "変形角(%)") + "\n" + ROWS.replace(",14", ",0.4"),
        f"{JAPANESE},降伏変形角(rad)\n" + ROWS.replace("\n", ",0.004\n"),
        *(f"{title}\n{BARE}\n{IN_CM}" for title in TITLES_OF_CM),
        f"単位: 重量kN 階高m 変位mm\n{BARE}\n{ROWS}",
        f"{BARE}\n{ROWS}※ 変位はmmとする\n",
        f"Units: SI\n# drifts converted from mm\n{BARE}\n" + ROWS.replace(",14", ",0.014"),
        f"3.5 m storeys, 200 mm slabs\n{BARE}\n" + ROWS.replace(",14", ",0.014"),
        f"No.,{JAPANESE}\n1,{ROWS.replace(chr(10), chr(10) + '2,', 1)}3,合計,5000\n",
        f"{JAPANESE}\n,kN,m,,kN,mm\n{ROWS}",
        f"{BARE}\n{IN_CM}単位,kN,cm\n",
        f"階,Wi(kN),h(m),復元力,Qy(kN),dy(mm)\n{ROWS}",
        f"{BARE}\n,W,h,,Qy,δy\n,(kN),(m),,(kN),(mm)\n{ROWS}",
        f"階,重量(kN),階高(m),復元力特性,降伏点,\n,,,,耐力(kN),変位(mm)\n{ROWS}",
        f"{JAPANESE}\n{ROWS}総重量,5000\n(注) 略算,による\n".replace("bilinear", "完全弾塑性"),
    ],
)
def test_one_table_in_many_forms(storeys, table, encoding):
    assert _are_the_storeys(storeys(table, encoding))


def test_tonnes_force_and_percentages(storeys):
    table = "階,重量(t),階高(cm),復元力特性,降伏耐力(tonf),初期剛性(tonf/cm),二次剛性比(%)\n"
    (storey,) = storeys(table + "1F,300,350,bilinear,200,150,2\n")
    assert (storey.mass, storey.frame.post_yield) == pytest.approx((300, 0.02))
    assert storey.frame.yield_drift == pytest.approx(200 / 150 / 100)


def test_a_force_in_t_is_one_in_tonnes_force(storeys):
    headed = "階,重量(t),階高(cm),復元力特性,降伏耐力(ton),初期剛性(t/cm)\n"
    for headings in (headed, "単位: t・cm\n" + BARE.replace("降伏変位", "剛性\n")):
        (storey,) = storeys(headings + "1,300,350,bilinear,200,150\n")
        assert (storey.mass, storey.frame.yield_force) == pytest.approx((300, 200 * G))
        assert storey.frame.yield_drift == pytest.approx(200 / 150 / 100)


def test_a_loose_name_gives_way_to_an_exact_one(storeys):
    table = f"層,{JAPANESE},高さ(m),保有水平耐力(kN)\n1,2F,3000,3.5,bilinear,3014,14,3.5,4000\n"
    with pytest.warns(ts.InputWarning, match=r"not used: 階, 高さ\(m\), 保有水平耐力"):
        assert _are_the_storeys(storeys(table + "2,RF,2000,3.5,bilinear,2511,14,7.0,3000\n"))


def test_columns_that_are_not_needed_are_named(storeys):
    table = f"{JAPANESE},床面積(m2),重量 ΣW(kN),用途\n" + ROWS.replace("\n", ",400,5000,事務所\n")
    with pytest.warns(ts.InputWarning, match=r"not used: 床面積\(m2\), 重量 ΣW\(kN\), 用途"):
        assert _are_the_storeys(storeys(table))


@pytest.mark.parametrize(
    ("table", "message"),
    [
        (f"{JAPANESE},ダンパー本数\n" + ROWS.replace("\n", ",4\n"), "unknown column"),
        (f"{ENGLISH},post_yeild\n" + ROWS.replace("\n", ",0.1\n"), "unknown column"),
        (f"{JAPANESE},降伏荷重(kN)\n" + ROWS.replace("\n", ",4\n"), "stands twice"),
        (f"単位: kN, m, mm\n{BARE}\n{ROWS}", "column 階高: .* no single one of length"),
        (f"単位: kN・cm\n{BARE.replace('重量', '質量')}\n{IN_CM}", "no single one of mass"),
        (f"※ 重量はtf\n{BARE}\n{ROWS}", "column 降伏耐力: .* no single one of force"),
        (f"単位: t, m\n{BARE.replace('重量', '質量')}\n{ROWS}", "no single one of force"),
        (f"{JAPANESE},ブレース復元力特性\n" + ROWS.replace("\n", ",slip\n"), "unknown column"),
        (f"Units: poods\n{BARE}\n{ROWS}", "no single one of force"),
        (JAPANESE.replace("変位(mm)", "変形角") + "\n" + ROWS.replace(",14", ",250"), "this angle"),
        (f"{JAPANESE}\nRF,1000,3.5,bilinear,900,14\n{ROWS}", "line 2: .* found 'RF'"),
        (f"{JAPANESE}\n", "no rows under"),
    ],
)
def test_what_may_matter_is_refused(storeys, table, message):
    with pytest.raises(ts.InputError, match=message):
        storeys(table)


def test_merged_cells_hold_for_all_their_rows(storeys):
    merged = ["A1:A3", "B1:B2", "C1:C2", "D1:F1", "G1:I1", "G4:G5", "H4:H5", "I4:I5"]
    found = storeys(_book(DAMPERS, merged))
    assert _are_the_storeys(found)
    assert [(s.damper.yield_force, s.damper.yield_drift) for s in found] == [(880, 0.003)] * 2


@pytest.mark.parametrize("placeholder", [b"<v />", b"<v>0</v>"])
def test_a_formula_without_its_value_is_refused(storeys, tmp_path, placeholder):
    _book([*DAMPERS[:4], [*DAMPERS[4][:6], "bilinear", "=H4", 3]]).save(tmp_path / "book")
    with (
        zipfile.ZipFile(tmp_path / "book") as book,
        zipfile.ZipFile(tmp_path / "table", "w") as new,
    ):
        for name in book.namelist():
            empty = book.read(name).replace(b"<v></v>", b"<v />").replace(b"<v/>", b"<v />")
            new.writestr(name, empty.replace(b"<v />", placeholder))
    with pytest.raises(ts.InputError, match=r"line 5, column 降伏耐力 \[kN\]: .* never saved"):
        read_rows(tmp_path / "table", lambda key: True, "")


def test_a_cell_shown_as_a_percentage(storeys):
    rows = [[n, w, 3.5, "bilinear", q, 0.004] for n, w, q in ((1, 3000, 3014), (2, 2000, 2511))]
    book = _book([JAPANESE.replace("変位(mm)", "変形角(%)").split(","), *rows])
    for cell in book.active["F"]:
        cell.number_format = "0.00%"
    assert _are_the_storeys(storeys(book))


@pytest.mark.parametrize(
    ("headings", "expected"),
    [
        (
            "ステップ,階,層間変形角(rad),層せん断力(kN),備考",
            {"storey": "", "drift": "rad", "shear": "kN"},
        ),
        (
            "1階層間変位(cm),1階層せん断力(tf),層間変位 2F(cm),shear_2 [kN]",
            {"drift_1": "cm", "shear_1": "tf", "drift_2": "cm", "shear_2": "kN"},
        ),
        (
            "1F,,2F,\n層間変位(mm),せん断力(kN),層間変位(mm),せん断力(kN)",
            {"drift_1": "mm", "shear_1": "kN", "drift_2": "mm", "shear_2": "kN"},
        ),
        ("階,変位(mm),層間変形角(%),荷重(kN)", {"storey": "", "drift": "%", "shear": "kN"}),
        (
            "δ1 [mm],Q1 [kN],δ2 [mm],Qd2 [kN]",
            {"drift_1": "mm", "shear_1": "kN", "drift_2": "mm", "damper_shear_2": "kN"},
        ),
        ("STEP,階,R(rad),Q(t)", {"storey": "", "drift": "rad", "shear": "tf"}),
        (
            "Story,Story Drift (mm),Story Shear (kN),ダンパー負担せん断力(kN)",
            {"storey": "", "drift": "mm", "shear": "kN", "damper_shear": "kN"},
        ),
    ],
)
def test_the_headings_of_a_pushover(tmp_path, headings, expected):
    (tmp_path / "push.csv").write_text(f"{headings}\n1,1,0.1,5\n2,1,0.2,9\n", encoding="utf-8")
    units, rows = read_rows(tmp_path / "push.csv", {"drift", "shear", *expected}.__contains__, "")
    assert (units, len(rows)) == (expected, 2)
    assert "storey" not in units or storey_number(rows[0]) == 1


@pytest.mark.parametrize(
    ("headings", "row"),
    [
        ("ステップ,水平変位(mm),水平荷重(kN)", "1,{mm},{kN}"),
        ("単位: kN, mm\n荷重,変位", "{kN},{mm}"),
        ("変形角(rad),せん断力(kN)", "{rad},{kN}"),
        ("R [%],Q [kN],ひずみ(%)", "{percent},{kN},0.3"),
        ("層間変形角,層せん断力(kN),備考", "{rad},{kN}"),
        ("部材角,荷重(kN)", "{percent}%,{kN}"),
        ("軸力(kN),鉛直変位(mm),変位(mm),変形角(rad),荷重(kN)", "500,0.2,{mm},{rad},{kN}"),
    ],
)
def test_a_cyclic_test_of_two_metres(tmp_path, headings, row):
    points = [(0, 0), (8, 50), (-16, -70)]
    rows = [row.format(mm=mm, rad=mm / 2000, percent=mm / 20, kN=force) for mm, force in points]
    (tmp_path / "test.csv").write_text("\n".join([headings, *rows, ""]), encoding="cp932")
    drifts, forces = read_test(tmp_path / "test.csv", height=2.0)
    assert (drifts, forces.tolist()) == (pytest.approx([0, 0.008, -0.016]), [0, 50, -70])


def test_a_path_with_its_times(tmp_path):
    path = tmp_path / "path.csv"
    path.write_text("time [ms],drift [mm]\n0,0\n10,2\n30,-1\n")
    drifts, times = read_timed_path(path)
    assert (drifts, times) == (pytest.approx([0, 0.002, -0.001]), pytest.approx([0, 0.01, 0.03]))
    path.write_text("drift [mm],force [kN]\n0,0\n2,5\n")
    assert read_timed_path(path)[1] is None
    path.write_text("drift [mm],時間(s)\n0,0\n2,0.1\n1,0.1\n", encoding="utf-8")
    with pytest.raises(ts.InputError, match="line 4: the time does not grow"):
        read_timed_path(path)


def test_a_bare_displacement_is_read_as_a_drift_with_a_warning(tmp_path):
    (tmp_path / "push.csv").write_text("変位(mm),Q(kN)\n1,5\n2,9\n", encoding="utf-8")
    with pytest.warns(ts.InputWarning, match="not as a floor's displacement"):
        units, _ = read_rows(tmp_path / "push.csv", {"drift", "shear"}.__contains__, "")
    assert units == {"drift": "mm", "shear": "kN"}
