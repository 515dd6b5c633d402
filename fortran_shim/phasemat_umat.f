!DIR$ NOFREEFORM
C     phasemat for ABAQUS/Standard:
C
C         abaqus job=NAME user=phasemat_umat.f
C
C     with abaqus_v6.env in the same folder. On Windows, rename this
C     file to phasemat_umat.for.
C
      subroutine umat(stress, statev, ddsdde, sse, spd, scd, rpl,
     &    ddsddt, drplde, drpldt, stran, dstran, time, dtime, temp,
     &    dtemp, predef, dpred, cmname, ndi, nshr, ntens, nstatv, props,
     &    nprops, coords, drot, pnewdt, celent, dfgrd0, dfgrd1, noel,
     &    npt, layer, kspt, jstep, kinc)
      include 'aba_param.inc'
      character(len=80) cmname
      dimension stress(*), statev(*), ddsdde(*), ddsddt(*), drplde(*),
     &    stran(*), dstran(*), time(*), predef(*), dpred(*), props(*),
     &    coords(*), drot(*), dfgrd0(*), dfgrd1(*), jstep(*)

C     The library has a umat of its own, but a call to that name would
C     come back to this routine.
      interface
        function phasemat_umat(stress, statev, ddsdde, sse, spd, scd,
     &      rpl, ddsddt, drplde, drpldt, stran, dstran, time, dtime,
     &      temp, dtemp, predef, dpred, cmname, ndi, nshr, ntens,
     &      nstatv, props, nprops, coords, drot, pnewdt, celent, dfgrd0,
     &      dfgrd1, noel, npt, layer, kspt, jstep, kinc)
     &      bind(c, name='phasemat_umat')
          use, intrinsic :: iso_c_binding
          implicit none
          integer(c_int) phasemat_umat, ndi, nshr, ntens, nstatv,
     &        nprops, noel, npt, layer, kspt, jstep(*), kinc
          real(c_double) stress(*), statev(*), ddsdde(*), sse, spd, scd,
     &        rpl, ddsddt(*), drplde(*), drpldt, stran(*), dstran(*),
     &        time(*), dtime, temp, dtemp, predef(*), dpred(*),
     &        props(*), coords(*), drot(*), pnewdt, celent, dfgrd0(*),
     &        dfgrd1(*)
          character(kind=c_char) cmname(*)
        end function
      end interface
      integer, parameter :: cut = 1, refused = 2
      integer status

      status = phasemat_umat(stress, statev, ddsdde, sse, spd, scd,
     &    rpl, ddsddt, drplde, drpldt, stran, dstran, time, dtime, temp,
     &    dtemp, predef, dpred, cmname, ndi, nshr, ntens, nstatv, props,
     &    nprops, coords, drot, pnewdt, celent, dfgrd0, dfgrd1, noel,
     &    npt, layer, kspt, jstep, kinc)
C     An increment that fails has already lowered pnewdt.
      if (status .eq. cut) call phasemat_warn_standard
      if (status .eq. refused) call phasemat_stop_standard
      end

C     Passes the cause of each of the first few cuts to ABAQUS.
      subroutine phasemat_warn_standard
      include 'aba_param.inc'
      interface
        function phasemat_abaqus_warning(text)
     &      bind(c, name='phasemat_abaqus_warning')
          use, intrinsic :: iso_c_binding
          implicit none
          integer(c_int) phasemat_abaqus_warning
          character(kind=c_char) text(*)
        end function
      end interface
      character(len=500) text
      character(len=8) charv(250)
      dimension intv(1), realv(1)

      length = phasemat_abaqus_warning(text)
      if (length .eq. 0) return
      charv = '%'
      intv = 0
      realv = 0
      call stdb_abqerr(-1, text(1:length), intv, realv, charv)
      end

C     Passes the error of the library to ABAQUS, and ends the job.
      subroutine phasemat_stop_standard
      include 'aba_param.inc'
      interface
        function phasemat_abaqus_message(piece, text, lop)
     &      bind(c, name='phasemat_abaqus_message')
          use, intrinsic :: iso_c_binding
          implicit none
          integer(c_int) phasemat_abaqus_message, lop
          integer(c_int), value :: piece
          character(kind=c_char) text(*)
        end function
      end interface
      character(len=500) text
      character(len=8) charv(250)
      dimension intv(1), realv(1)
      integer piece

C     A percent sign would start an insert, so each comes as an insert.
      charv = '%'
      intv = 0
      realv = 0
      piece = 0
      lop = 0
      do while (lop .ne. -3)
        length = phasemat_abaqus_message(piece, text, lop)
        call stdb_abqerr(lop, text(1:length), intv, realv, charv)
        piece = piece + 1
      end do
      call xit
      end
